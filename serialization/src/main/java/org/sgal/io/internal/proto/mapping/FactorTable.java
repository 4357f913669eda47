package org.sgal.io.internal.proto.mapping;

import static org.sgal.io.internal.proto.mapping.ValueDecoder.number;
import static org.sgal.io.internal.proto.mapping.ValueDecoder.vector;
import static org.sgal.io.internal.proto.mapping.ValueDecoder.vector3;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.frame;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.list;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.pose;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.xyz;

import org.sgal.factors.Between;
import org.sgal.factors.GravityMagnitude;
import org.sgal.factors.ImuMotion;
import org.sgal.factors.Kinematic;
import org.sgal.factors.Landmark;
import org.sgal.factors.LeftPrior;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedMotion;
import org.sgal.factors.StampedPose;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.TimeOffsetTransform;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.MarginalResidual;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.schema.Schema.Factor.MeasurementCase;

/** One entry for each built-in measurement of graph.proto: how its message is read, and which classes write it. */
public final class FactorTable {
    public static final Measurements BUILT_IN = entries();

    private FactorTable() {}

    private static Measurements entries() {
        Measurements table = new Measurements();

        table.reads(
                        MeasurementCase.BETWEEN,
                        (f, shape, in) -> Between.of(in.frame(f.getBetween().getTransform())))
                .writes(Between.class, (r, f, out) -> f.getBetweenBuilder().setTransform(frame(r.measurement())));

        table.reads(MeasurementCase.RELATIVE_POSE, (f, shape, in) -> {
                    var m = f.getRelativePose();
                    return new RelativePose(in.pose(m.getPose()), ofPose(m.getPlanar()));
                })
                .writes(
                        RelativePose.class,
                        (r, f, out) -> f.getRelativePoseBuilder()
                                .setPose(pose(r.measurement()))
                                .setPlanar(isPlanar(r.measured())));

        table.reads(MeasurementCase.PRIOR, (f, shape, in) -> {
                    var frame = in.frame(f.getPrior().getFrame());
                    return f.getPrior().getNoiseOnLeft() ? LeftPrior.of(frame) : Prior.of(frame);
                })
                .writes(Prior.class, (r, f, out) -> f.getPriorBuilder().setFrame(frame(r.measurement())))
                .writes(
                        LeftPrior.class,
                        (r, f, out) -> f.getPriorBuilder()
                                .setFrame(frame(r.measurement()))
                                .setNoiseOnLeft(true));

        table.reads(MeasurementCase.POSE_PRIOR, (f, shape, in) -> {
                    var m = f.getPosePrior();
                    return new PosePrior(in.pose(m.getPose()), in.pose(m.getSensor()), ofPose(m.getPlanar()));
                })
                .writes(
                        PosePrior.class,
                        (r, f, out) -> f.getPosePriorBuilder()
                                .setPose(pose(r.pose()))
                                .setSensor(pose(r.sensor()))
                                .setPlanar(isPlanar(r.measured())));

        table.reads(MeasurementCase.POSITION, (f, shape, in) -> {
                    var m = f.getPosition();
                    return new Position(vector3(m.getPosition(), "position"), ofPoint(m.getPlanar()));
                })
                .writes(
                        Position.class,
                        (r, f, out) -> f.getPositionBuilder()
                                .setPosition(xyz(r.position()))
                                .setPlanar(isPlanar(r.measured())));

        table.reads(MeasurementCase.LANDMARK, (f, shape, in) -> {
                    var m = f.getLandmark();
                    return new Landmark(
                            vector3(m.getPosition(), "position"), in.pose(m.getSensor()), ofPoint(m.getPlanar()));
                })
                .writes(
                        Landmark.class,
                        (r, f, out) -> f.getLandmarkBuilder()
                                .setPosition(xyz(r.position()))
                                .setSensor(pose(r.sensor()))
                                .setPlanar(isPlanar(r.measured())));

        table.reads(MeasurementCase.TIME_OFFSET, (f, shape, in) -> {
                    double seconds = number(f.getTimeOffset().getSeconds(), "seconds");
                    return shape.keys().size() > 2 ? TimeOffset.withClock(seconds) : TimeOffset.of(seconds);
                })
                .writes(
                        TimeOffset.class,
                        (r, f, out) -> f.getTimeOffsetBuilder().setSeconds(r.seconds()))
                .writes(
                        TimeOffset.WithClock.class,
                        (r, f, out) -> f.getTimeOffsetBuilder().setSeconds(r.seconds()));

        table.reads(MeasurementCase.TIME_OFFSET_TRANSFORM, (f, shape, in) -> {
                    var m = f.getTimeOffsetTransform();
                    return TimeOffsetTransform.of(
                            in.frame(m.getTransform()),
                            vector3(m.getAcceleration(), "acceleration"),
                            vector3(m.getAngularRate(), "angular_rate"));
                })
                .writes(
                        TimeOffsetTransform.class,
                        (r, f, out) -> f.getTimeOffsetTransformBuilder()
                                .setTransform(frame(r.measurement()))
                                .setAcceleration(xyz(r.acceleration()))
                                .setAngularRate(xyz(r.angularRate())));

        table.reads(MeasurementCase.KINEMATIC, (f, shape, in) -> new Kinematic())
                .writes(Kinematic.class, (r, f, out) -> f.setKinematic(Schema.Kinematic.getDefaultInstance()));

        table.reads(MeasurementCase.STAMPED_POSE, (f, shape, in) -> {
                    var m = f.getStampedPose();
                    return new StampedPose(
                            number(m.getStamp(), "stamp"), in.pose(m.getPose()), m.getOwnWorld(), m.getScaled());
                })
                .writes(
                        StampedPose.class,
                        (r, f, out) -> f.getStampedPoseBuilder()
                                .setStamp(r.stamp())
                                .setPose(pose(r.pose()))
                                .setOwnWorld(r.ownWorld())
                                .setScaled(r.scaled()));

        table.reads(MeasurementCase.STAMPED_MOTION, (f, shape, in) -> {
                    var m = f.getStampedMotion();
                    return new StampedMotion(
                            number(m.getStart(), "start"),
                            number(m.getEnd(), "end"),
                            in.pose(m.getMotion()),
                            m.getScaled());
                })
                .writes(
                        StampedMotion.class,
                        (r, f, out) -> f.getStampedMotionBuilder()
                                .setStart(r.start())
                                .setEnd(r.end())
                                .setMotion(pose(r.motion()))
                                .setScaled(r.scaled()));

        table.reads(MeasurementCase.IMU_MOTION, (f, shape, in) -> {
                    var m = f.getImuMotion();
                    return new ImuMotion(
                            in.frame(m.getIncrement()), vector(m.getBiasList()), vector(m.getBiasJacobianList()));
                })
                .writes(
                        ImuMotion.class,
                        (r, f, out) -> f.getImuMotionBuilder()
                                .setIncrement(frame(r.increment()))
                                .addAllBias(list(r.bias().toArray()))
                                .addAllBiasJacobian(list(r.biasJacobian().toArray())));

        table.reads(
                        MeasurementCase.VECTOR_PRIOR,
                        (f, shape, in) ->
                                VectorPrior.of(vector(f.getVectorPrior().getValuesList())))
                .writes(
                        VectorPrior.class,
                        (r, f, out) -> f.getVectorPriorBuilder()
                                .addAllValues(list(r.measurement().toArray())));

        table.reads(MeasurementCase.MARGINAL, (f, shape, in) -> MarginalMessage.read(f.getMarginal(), shape.keys()))
                .writes(MarginalResidual.class, (r, f, out) -> f.setMarginal(MarginalMessage.write(r)));

        table.reads(MeasurementCase.RANDOM_WALK, (f, shape, in) -> RandomWalk.of(shape.rows()))
                .writes(RandomWalk.class, (r, f, out) -> f.setRandomWalk(Schema.RandomWalk.getDefaultInstance()));

        table.reads(
                        MeasurementCase.GRAVITY_MAGNITUDE,
                        (f, shape, in) -> new GravityMagnitude(
                                number(f.getGravityMagnitude().getMagnitude(), "magnitude")))
                .writes(
                        GravityMagnitude.class,
                        (r, f, out) -> f.getGravityMagnitudeBuilder().setMagnitude(r.magnitude()));

        SensorFactorTable.addTo(table);
        return table;
    }

    private static boolean isPlanar(Components measured) {
        return measured.equals(Components.PLANAR) || measured.equals(Components.PLANAR_POINT);
    }

    private static Components ofPose(boolean planar) {
        return planar ? Components.PLANAR : Components.POSE;
    }

    private static Components ofPoint(boolean planar) {
        return planar ? Components.PLANAR_POINT : Components.POINT;
    }
}
