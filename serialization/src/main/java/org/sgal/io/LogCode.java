package org.sgal.io;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of reading and writing sensor logs. Later versions may add codes. */
public enum LogCode implements Finding.Code {
    /** A stamp is earlier than the one before it, so the samples were sorted. Check whether the clock stepped back. */
    UNSORTED_STAMPS(Severity.WARNING, false),
    /** Of the samples that share a stamp, only the first was kept. Save the stamps with all their digits. */
    DUPLICATE_STAMPS(Severity.WARNING, true),
    /**
     * Some samples are far closer together than usual, as when a driver stamps a batch on arrival. Use the sensor's
     * own stamps.
     */
    CLUSTERED_STAMPS(Severity.WARNING, false),
    /** The unit of the stamps was inferred from their step. State it in the header or in the options. */
    ASSUMED_TIME_UNIT(Severity.INFO, false),
    /** A date has no time zone and was read as UTC. Add the zone if the log is used with others. */
    ASSUMED_TIME_ZONE(Severity.INFO, false),
    /** No column or several are named as the stamps, and one was chosen. Name the columns to choose another. */
    ASSUMED_TIME_COLUMN(Severity.INFO, false),
    /**
     * The stamps are the times of arrival, which include the delay and jitter of the transport. Use the sensor's own
     * stamps if there are any.
     */
    RECEIVE_TIMES(Severity.WARNING, false),
    /**
     * The stamps are in GPS time, which has been 18 s ahead of UTC since 2017. Shift the log to use it with logs in
     * UTC.
     */
    GPS_TIME(Severity.INFO, false),
    /**
     * The log has only times of day, so its stamps count from the midnight before its first sample. Shift it to use it
     * with dated logs.
     */
    NO_DATE(Severity.INFO, false),
    /** The poses of a graph have no times, so the numbers of their keys became the stamps. */
    KEYS_AS_STAMPS(Severity.INFO, false),
    /**
     * The header does not name every column, so a known order of columns was assumed. Name the columns if it is
     * wrong.
     */
    ASSUMED_COLUMN_ORDER(Severity.INFO, false),
    /** The file does not say whether w is first or last. Set the pose reading if the assumed order is wrong. */
    ASSUMED_QUATERNION_ORDER(Severity.INFO, false),
    /** Angles have no unit and were read as radians. Write the unit in the header. */
    ASSUMED_ANGLE_UNIT(Severity.INFO, false),
    /**
     * A comment or a word in a column's name may state a unit that was not applied. Write the unit in brackets after
     * each name.
     */
    UNAPPLIED_UNIT(Severity.WARNING, false),
    /**
     * A column of ids repeats, but the rows continue one another, so it was read as a counter. Name it {@code body} if
     * it tells bodies apart.
     */
    ASSUMED_COUNTER(Severity.INFO, false),
    /** A graph has several bodies, and the one with the most poses was taken. Give a key letter to choose another. */
    ASSUMED_BODY(Severity.INFO, false),
    /** Some columns were not read. Keep the file, or name the columns if they hold a part of the sample. */
    UNREAD_COLUMNS(Severity.WARNING, true),
    /** Three columns beside a position may be angles, and were not read. If they are, state their convention. */
    UNREAD_ANGLES(Severity.WARNING, true),
    /**
     * A status column has unknown codes, has empty cells or marks every row as invalid, so those rows were read. Name
     * it {@code valid} if zero marks the invalid rows, or remove the rows.
     */
    UNKNOWN_STATUS(Severity.WARNING, false),
    /** A table holds both poses and IMU samples, and the poses were read. Name the columns to read the IMU samples. */
    POSES_AND_IMU(Severity.INFO, false),
    /** The file holds other bodies, topics or sections than the one that was read. Name a body to read another. */
    OTHER_BODIES(Severity.WARNING, true),
    /** Lines that hold no sample, such as a program's notices, were skipped. Keep the file if you need them. */
    SKIPPED_LINES(Severity.WARNING, true),
    /** Samples that are marked as invalid or hold no measurement were left out, so the log has gaps. */
    INVALID_SAMPLES(Severity.WARNING, true),
    /**
     * NMEA sentences that are incomplete or fail their checksum were left out. If there are many, check the serial
     * link.
     */
    BAD_CHECKSUM(Severity.WARNING, true),

    /** A quaternion far from unit length was normalized. Check the order of the columns. */
    NORMALIZED_QUATERNION(Severity.WARNING, false),
    /**
     * An angular rate is beyond the range of common gyroscopes. If the rates are in degrees per second, state that
     * unit.
     */
    IMPLAUSIBLE_ANGULAR_RATE(Severity.WARNING, false),
    /**
     * The typical acceleration is far from gravity. State the unit if it is g, or use data from which gravity was not
     * removed.
     */
    IMPLAUSIBLE_ACCELERATION(Severity.WARNING, false),
    /** The messages lack a part of the sample, such as the orientation or the acceleration, so only the rest was read. */
    PARTIAL_SAMPLES(Severity.INFO, false),
    /** No GNSS position has a height, so the log is planar. */
    NO_HEIGHT(Severity.INFO, false),
    /**
     * The heights are above sea level, and were used as heights above the ellipsoid. They may differ from those of
     * other logs by up to 110 m.
     */
    GEOID_HEIGHT(Severity.INFO, false),
    /**
     * The file names a datum other than WGS 84, and its coordinates were not transformed. They may differ from those
     * of other logs by hundreds of metres, so set the receiver or the program to WGS 84.
     */
    OTHER_DATUM(Severity.WARNING, false),
    /**
     * Poses with a latitude and longitude became local poses, which do not keep their geodetic origin. Read the
     * positions alone to keep it.
     */
    ORIGIN_DROPPED(Severity.WARNING, true),
    /** The poses are relative to a parent that may move. Export them in the global coordinate space. */
    RELATIVE_POSES(Severity.WARNING, false),
    /** The estimator that wrote the log was reset, so the samples may jump. Use a slice between two resets. */
    ESTIMATOR_RESET(Severity.WARNING, false),
    /**
     * A trajectory holds only poses, so the graph's factors and other variables are not in it. Keep the graph's file.
     */
    GRAPH_CONTENT_DROPPED(Severity.WARNING, true),
    /**
     * The format cannot mark poses as planar, so their zero height, roll and pitch look measured. Write a CSV file.
     */
    PLANAR_MARK_DROPPED(Severity.WARNING, true),
    /** EuRoC's columns for the velocity and the biases were filled with zeros. Do not read them as measurements. */
    ZERO_FILLED_COLUMNS(Severity.INFO, false),
    /** KITTI's format has no stamps, so they were written to a second file. Keep the two together. */
    SEPARATE_TIMES_FILE(Severity.INFO, false),
    /** A text that a program attached to a log with {@code withWarnings}. */
    CALLER_WARNING(Severity.WARNING, false);

    private final Severity severity;
    private final boolean losesData;

    LogCode(Severity severity, boolean losesData) {
        this.severity = severity;
        this.losesData = losesData;
    }

    @Override
    public Severity severity() {
        return severity;
    }

    @Override
    public boolean losesData() {
        return losesData;
    }
}
