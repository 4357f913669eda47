package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Speeds;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.io.SensorLog;

/**
 * Two logs of one rigid body.
 *
 * @param body the frames of the log that is evaluated at the sensor's times
 * @param sensor the frames that are the measurements
 * @param removedBias what was subtracted from the body's readings to make its track
 * @param scaled whether the ratio of the two units of length is unknown
 * @param seconds the length of the motions that are compared
 * @param stations whether the poses are of stations, so that the logs need not know the way between them
 */
public record Pair(
        Signal bodyLog,
        Signal sensorLog,
        Track body,
        Track sensor,
        Inertial.Biases removedBias,
        boolean scaled,
        double seconds,
        boolean stations) {
    /** Long enough to rise above the noise, and short enough to escape drift. */
    public static final double MOTION_SECONDS = 0.5;

    /** Two turns about different axes give extrinsics; a third checks it. */
    public static final int MIN_MOTIONS = 3;

    private static final double SIMILAR_RATE = 1.2;

    /** Which log is the body does not depend on their order, so swapping them inverts the result. */
    public static Pair of(Signal first, Signal second, boolean scaled) {
        Signal body = leads(second, first) ? second : first, sensor = body.index() == first.index() ? second : first;
        Pair pair = new Pair(
                body, sensor, body.clean(), sensor.thinned(), Inertial.Biases.NONE, false, MOTION_SECONDS, false);
        return scaled && pair.moves() && !sensor.kind().inertial ? pair.withScale() : pair;
    }

    private static boolean leads(Signal a, Signal b) {
        if (a.kind() != b.kind() || a.kind().inertial) {
            return a.kind().compareTo(b.kind()) < 0;
        }
        if (!haveSimilarRates(a, b)) {
            return b.times().spacing() > a.times().spacing();
        }
        SensorLog one = a.log(), other = b.log();
        return one.size() != other.size() ? one.size() > other.size() : one.stampNanos(0) < other.stampNanos(0);
    }

    public static boolean haveSimilarRates(Signal a, Signal b) {
        double ratio = b.times().spacing() / a.times().spacing();
        return Math.max(ratio, 1 / ratio) <= SIMILAR_RATE;
    }

    /** Whether the body is an IMU or a gyroscope. */
    public boolean inertial() {
        return bodyLog.kind().inertial;
    }

    /** The log whose scale factors an inertial pair can estimate. Two IMUs show only their ratio, so the body's count as right. */
    public Signal imu() {
        return sensorLog.kind().inertial ? sensorLog : bodyLog;
    }

    /** The seconds of motion that the logs share at an offset. */
    public double overlap(double offset) {
        return starts(offset, seconds).length * sensor.times().spacing();
    }

    /** Whether both logs show turning. */
    public boolean turns() {
        return sensorLog.kind().turns;
    }

    /** Whether both logs show moving. */
    public boolean moves() {
        return bodyLog.kind().moves && sensorLog.kind().moves;
    }

    /** Whether an accelerometer is compared with positions. */
    public boolean measuresGravity() {
        return inertial() && moves() && !sensorLog.kind().inertial;
    }

    /** Whether the logs have one pose for each station. */
    public boolean holdsStations() {
        return stations && (bodyLog.holdsStations() || sensorLog.holdsStations());
    }

    /** The offset if the clocks agree. */
    public double synchronous() {
        return sensorLog.originAfter(bodyLog);
    }

    /** The seconds in {@code t_other = t_log + offset} between the stamps, for an offset of this pair. */
    public double stampOffset(Signal log, double offset) {
        return (isBody(log) ? -1 : 1) * (offset - synchronous());
    }

    public boolean isBody(Signal log) {
        return log.index() == bodyLog.index();
    }

    /** The noise of the noisier log, in the body's unit of length. Stations show none. */
    public PoseError jitter(PairEstimate x) {
        PoseError own = sensorLog.jitter();
        return holdsStations()
                ? PoseError.LEAST
                : bodyLog.jitter().max(new PoseError(own.rotation(), own.translation() * x.scale()));
    }

    public Pair withScale() {
        return new Pair(bodyLog, sensorLog, body, sensor, removedBias, moves(), seconds, stations);
    }

    public Pair withTracks(Track otherBody, Track otherSensor, Inertial.Biases bias) {
        return new Pair(bodyLog, sensorLog, otherBody, otherSensor, bias, scaled, seconds, stations);
    }

    public Pair withoutBias(Inertial.Biases biases) {
        return inertial() ? withTracks(bodyLog.imu().integrate(biases), sensor, biases) : this;
    }

    /** With one of its logs changed. */
    public Pair with(Signal log) {
        return isBody(log)
                ? new Pair(log, sensorLog, log.track(), sensor, Inertial.Biases.NONE, scaled, seconds, stations)
                : new Pair(
                        bodyLog,
                        log,
                        body,
                        log.kind().inertial ? log.thinned() : log.track(),
                        removedBias,
                        scaled,
                        seconds,
                        stations);
    }

    /** With longer motions, which rise above more noise. */
    public Pair over(double length) {
        return new Pair(bodyLog, sensorLog, body, sensor, removedBias, scaled, length, stations);
    }

    /** How many times longer than usual its motions are. Times of the search grow with it. */
    public double timeScale() {
        return stations ? 1 : seconds / MOTION_SECONDS;
    }

    /** As stations, if a log comes in bursts. A motion then leads from one to the next. */
    public Optional<Pair> asBursts() {
        SampleTimes gappy = (body.times().gaps() > sensor.times().gaps() ? body : sensor).times();
        return inertial() || gappy.gaps() < MIN_MOTIONS
                ? Optional.empty()
                : Optional.of(new Pair(bodyLog, sensorLog, body, sensor, removedBias, scaled, gappy.gapPeriod(), true));
    }

    public int minMotions() {
        return stations ? MIN_MOTIONS : Signal.MIN_SAMPLES;
    }

    /** The speed that both logs show, of turning if they can. */
    Speeds speeds(Track track, double window, double step) {
        return turns() ? Speeds.angular(track, window, step, stations) : Speeds.linear(track, window, step, stations);
    }

    /** The sensor's sample nearest to so many seconds from this one, but not this one. It may not exist. */
    public int neighbour(int sample, double away) {
        SampleTimes times = sensor.times();
        double beyond = times.at(sample) + away + times.spacing() / 2;
        int nearest = beyond < times.start()
                ? -1
                : beyond > times.end() + times.spacing() ? times.size() : times.interval(beyond);
        return away > 0 ? Math.max(nearest, sample + 1) : Math.min(nearest, sample - 1);
    }

    /** The motion of this length at one of the sensor's samples. */
    public RelativeMotion motion(int sample, double offset, double length) {
        return RelativeMotion.of(this, offset, first(sample, length), sample, neighbour(sample, length));
    }

    /** Whether both logs know that motion. */
    public boolean hasMotion(int sample, double offset, double length) {
        int first = first(sample, length), last = neighbour(sample, length);
        SampleTimes times = sensor.times();
        if (first < 0 || last >= times.size()) {
            return false;
        }
        double from = times.at(first) + offset, to = times.at(last) + offset;
        return stations
                ? body.times().covers(from, from) && body.times().covers(to, to)
                : times.joined(first, last) && body.times().covers(from, to);
    }

    private int first(int sample, double length) {
        return inertial() && moves() ? neighbour(sample, -length) : sample;
    }

    /** The samples at which the logs share a motion of this length. */
    public int[] starts(double offset, double length) {
        return IntStream.range(0, sensor.times().size())
                .filter(k -> hasMotion(k, offset, length))
                .toArray();
    }

    /** At most so many motions of this length, spread over all the time that the logs share. */
    public List<RelativeMotion> motions(double offset, double length, int most) {
        int[] starts = starts(offset, length);
        List<RelativeMotion> motions = new ArrayList<>();
        int count = Math.min(most, starts.length);
        for (long n = 0; n < count; n++) {
            motions.add(motion(starts[(int) (n * starts.length / count)], offset, length));
        }
        return motions;
    }
}
