package org.sgal.io.internal.log;

import java.util.concurrent.TimeUnit;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;

/** Follows times of day across midnight. */
public final class TimeOfDay {
    /** In nanoseconds. */
    public static final long DAY = TimeUnit.DAYS.toNanos(1);

    private TimeOfDay() {}

    /** The stamp with this time of day that is nearest to another stamp. All three are in nanoseconds. */
    public static long nearest(long timeOfDay, long stamp) {
        return timeOfDay + DAY * Math.floorDiv(stamp - timeOfDay + DAY / 2, DAY);
    }

    public static void warnOfNoDate(Warnings warnings) {
        warnings.add(LogCode.NO_DATE, "has no date, so the stamps count from the midnight before the first sample");
    }
}
