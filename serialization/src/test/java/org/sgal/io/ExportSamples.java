package org.sgal.io;

/** Short files in the layouts of other tools. Each pose is at (1, 2, 3) m with the quaternion (0.1, 0.5, 0.7, 0.5). */
final class ExportSamples {
    static final String MOTIVE = """
            Format Version,1.23,Take Name,Take 1,Capture Frame Rate,100.000000,Rotation Type,Quaternion,Length Units,Millimeters,Coordinate Space,Global

            ,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker
            ,Name,rig,rig,rig,rig,rig,rig,rig,rig,rig:Marker1,rig:Marker1,rig:Marker1
            ,ID,1,1,1,1,1,1,1,1,2,2,2
            ,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position,Mean Marker Error,Position,Position,Position
            Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,,X,Y,Z
            0,0.000000,,,,,,,,,4000,5000,6000
            1,0.010000,0.1,0.5,0.7,0.5,1000.0,2000.0,3000.0,0.2,4000,5000,6000
            2,0.020000,,,,,,,,,,,
            3,0.030000,0.1,0.5,0.7,0.5,1000.0,2000.0,3000.0,0.2,,,
            """;

    static final String VICON = """
            Objects
            100
            ,,Global Angle (Quaternion) rig:rig,,,,,,,
            Frame,Sub Frame,RX,RY,RZ,RW,TX,TY,TZ
            ,,,,,,mm,mm,mm
            1,0,,,,,,,
            2,0,0.1,0.5,0.7,0.5,1000.0,2000.0,3000.0
            3,0
            4,0,0.1,0.5,0.7,0.5,1000.0,2000.0,3000.0
            """;

    static final String ROS2 = """
            1700000000,5,map,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            1700000000,100000005,map,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            1700000000,200000005,map,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            """;

    static final String TF = """
            1700000000,5,odom,base,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            1700000000,100000005,odom,base,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            1700000000,200000005,odom,base,1.0,2.0,3.0,0.1,0.5,0.7,0.5
            """;

    static final String PLOTJUGGLER = "__time,/fix/altitude,/fix/latitude,/fix/longitude,/fix/position_covariance[0],"
            + "/odom/header/stamp,/odom/pose/covariance/[0;0],/odom/pose/orientation/w,/odom/pose/orientation/x,"
            + "/odom/pose/orientation/y,/odom/pose/orientation/yaw_deg,/odom/pose/orientation/z,/odom/pose/position/x,"
            + "/odom/pose/position/y,/odom/pose/position/z,/odom/twist/angular/x\n" + """
            1700000000.02,,,,,1700000000.01,0.1,0.5,0.1,0.5,121.0,0.7,1.0,2.0,3.0,0.0
            1700000000.05,400.0,47.0,8.0,0.25,,,,,,,,,,,
            1700000000.12,,,,,1700000000.11,0.1,0.5,0.1,0.5,121.0,0.7,1.0,2.0,3.0,0.0
            """;

    static final String PX4 = """
            timestamp,timestamp_sample,position[0],position[1],position[2],q[0],q[1],q[2],q[3],velocity[0],reset_counter
            5000900,5000000,1.0,2.0,3.0,0.5,0.1,0.5,0.7,nan,0
            5010900,5010000,nan,nan,nan,nan,nan,nan,nan,nan,0
            5020900,0,1.0,2.0,3.0,0.5,0.1,0.5,0.7,nan,1
            """;

    private ExportSamples() {}
}
