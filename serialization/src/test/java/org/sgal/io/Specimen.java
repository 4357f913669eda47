package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.IntFunction;

/** A small clean file of each format, and what reading it gives. */
enum Specimen {
    G2O,
    TORO,
    BAL,
    JSON,
    TEXT,
    BINARY,
    TUM,
    ETH,
    EUROC,
    EUROC_IMU,
    KITTI,
    GPS,
    PLANAR,
    ORIENTATIONS,
    GYROSCOPE,
    MOTIVE,
    VICON,
    ROS2,
    TF,
    PLOTJUGGLER,
    PX4,
    PX4_IMU,
    QUALIFIED,
    RTKLIB,
    RTKLIB_ECEF,
    RTKLIB_BARE,
    NMEA,
    NMEA_UNCHECKED;

    private static final String TORO_LINES = """
            VERTEX2 0 0 0 0
            VERTEX2 1 1.5 0.25 0.5
            EDGE2 0 1 1.25 0.5 0.25 50 1 60 70.5 2 3
            BR 0 7 0.25 2.5 0.125 0.5
            EDGE_BEARING_SE2_XY 0 8 0.75 100
            EDGE_BEARING_SE2_XY 1 8 1.25 100
            VERTEX3 2 1 2 3 0.1 0.2 0.3
            EDGE3 2 3 1 0 0.5 0.1 0 -0.2 10 0 0 0 3 0 20 0 0 0 0 30 0 0 0 400 1 0 500 0 600
            """;

    boolean isLog() {
        return compareTo(TUM) >= 0;
    }

    /** Whether it is rows of cells, in a layout that no one tool fixes. */
    boolean isTable() {
        return this == G2O || this == TORO || this == BAL || (isLog() && compareTo(MOTIVE) < 0);
    }

    boolean hasHeader() {
        return this == TUM || this == EUROC || this == EUROC_IMU || compareTo(GPS) >= 0;
    }

    byte[] bytes() {
        return this == BINARY ? written(GraphFormat.BINARY) : text().getBytes(UTF_8);
    }

    String text() {
        return switch (this) {
            case G2O -> Graphs.ALL_TAGS;
            case TORO -> TORO_LINES;
            case BAL -> BalTest.SCENE;
            case JSON -> new String(written(GraphFormat.JSON), UTF_8);
            case TEXT, BINARY -> new String(written(GraphFormat.TEXT), UTF_8);
            case TUM ->
                "#timestamp tx ty tz qx qy qz qw\n"
                        + rows(i -> "1700000000." + i + "25 " + i + ".5 -2.25 1234.5 0.1 -0.5 0.7 0.5");
            case ETH -> rows(i -> "1700000000." + i + "25, " + i + ".5, -2.25, 3e-05, 0.1, -0.5, 0.7, 0.5");
            case EUROC ->
                "#timestamp,p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z []\n"
                        + rows(i -> "1403715524" + i + "07143169," + i + ".5,-2.25,3,0.5,0.1,-0.5,0.7");
            case EUROC_IMU ->
                "#timestamp [ns],w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],"
                        + "a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]\n"
                        + rows(i -> "1403715524" + i + "07143169,0.0" + i + ",-0.25,0.5,9.25,0.3,-3.15");
            // With its stamps in front, so that one file is enough.
            case KITTI -> rows(i -> "0." + i + "5 0.6 -0.8 0 " + i + ".5 0.8 0.6 0 -2.25 0 0 1 3");
            case GPS ->
                "time,lat,lon,alt,eph\n" + rows(i -> "1700000000." + i + "25,47.3977" + i + ",-8.5456,488.25,1.5");
            case PLANAR -> "time,x,y,yaw[deg]\n" + rows(i -> "1700000000." + i + "25," + i + ".5,-2.25,30.5");
            case ORIENTATIONS -> "time,qw,qx,qy,qz\n" + rows(i -> "1700000000." + i + "25,0.5,0.1,-0.5,0.7");
            case GYROSCOPE -> "time,wx,wy,wz\n" + rows(i -> "1700000000." + i + "25,0.0" + i + ",-0.25,0.5");
            case MOTIVE -> ExportSamples.MOTIVE;
            case VICON -> ExportSamples.VICON;
            case ROS2 -> ExportSamples.ROS2;
            case TF -> ExportSamples.TF;
            case PLOTJUGGLER -> ExportSamples.PLOTJUGGLER;
            case PX4 -> ExportSamples.PX4;
            case PX4_IMU ->
                "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],gyro_integral_dt,accelerometer_timestamp_relative,"
                        + "accelerometer_m_s2[0],accelerometer_m_s2[1],accelerometer_m_s2[2],accelerometer_integral_dt\n"
                        + rows(i -> "50" + i + "000,0.1,0.2,0.3,1000,-200,0." + i + ",0,-9.8,1000");
            case QUALIFIED ->
                "date,time,lat,ns,lon,ew,alt,unit,valid,status,frame_id,ve,vn,fix_quality\n"
                        + rows(i -> "2024-03-05,10:00:0" + i + ",33.86,S,70.65,W,520,ft,1,2,gps,0.5,1.5,4");
            case RTKLIB ->
                RtklibTest.DEGREES_HEADER
                        + rows(i -> "2024/03/05 10:00:0" + i + ".000" + RtklibTest.DEGREES + RtklibTest.REST);
            case RTKLIB_ECEF ->
                RtklibTest.ECEF_HEADER + rows(i -> "2304 20880" + i + ".000" + RtklibTest.ECEF + RtklibTest.REST);
            case RTKLIB_BARE -> rows(i -> "2304 20880" + i + ".000" + RtklibTest.SEXAGESIMAL + RtklibTest.REST);
            case NMEA -> NmeaTest.sentences(NmeaTest.DRIVE);
            case NMEA_UNCHECKED -> NmeaTest.DRIVE.replaceAll("(?m)^G", "\\$G");
        };
    }

    /** Everything in the file, as a list that is equal only if every bit is. */
    List<Object> read(byte[] bytes) throws InputException {
        if (!isLog()) {
            GraphFile file = Graphs.read(bytes);
            return List.of(file.values(), file.graph().factors(), file.graph().epochNanos());
        }
        return Logs.samples(SensorLog.read(new ByteArrayInputStream(bytes), "in", LogOptions.defaults()));
    }

    private static String rows(IntFunction<String> row) {
        StringBuilder text = new StringBuilder();
        for (int i = 1; i <= 5; i++) text.append(row.apply(i)).append('\n');
        return text.toString();
    }

    private static byte[] written(GraphFormat format) {
        try {
            return Graphs.bytes(EveryFactor.file(), format);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
