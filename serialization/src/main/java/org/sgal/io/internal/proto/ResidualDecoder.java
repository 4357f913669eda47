package org.sgal.io.internal.proto;

import static org.sgal.io.internal.proto.ValueDecoder.number;
import static org.sgal.io.internal.proto.ValueDecoder.vector;
import static org.sgal.io.internal.proto.ValueDecoder.vector3;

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
import org.sgal.graph.Residual;
import org.sgal.io.internal.schema.Schema;

/** Makes the residual of a factor message's measurement. */
final class ResidualDecoder {
    private final ValueDecoder values;
    private final CustomFactors custom;

    ResidualDecoder(ValueDecoder values, CustomFactors custom) {
        this.values = values;
        this.custom = custom;
    }

    /** The noise's rows tell the length of a random walk. */
    Residual decode(Schema.Factor factor, int rows) {
        return switch (factor.getMeasurementCase()) {
            case BETWEEN -> Between.of(values.frame(factor.getBetween().getTransform()));
            case RELATIVE_POSE -> {
                var m = factor.getRelativePose();
                yield new RelativePose(values.pose(m.getPose()), ofPose(m.getPlanar()));
            }
            case PRIOR -> {
                var frame = values.frame(factor.getPrior().getFrame());
                yield factor.getPrior().getNoiseOnLeft() ? LeftPrior.of(frame) : Prior.of(frame);
            }
            case POSE_PRIOR -> {
                var m = factor.getPosePrior();
                yield new PosePrior(values.pose(m.getPose()), values.pose(m.getSensor()), ofPose(m.getPlanar()));
            }
            case POSITION -> {
                var m = factor.getPosition();
                yield new Position(vector3(m.getPosition(), "position"), ofPoint(m.getPlanar()));
            }
            case LANDMARK -> {
                var m = factor.getLandmark();
                yield new Landmark(
                        vector3(m.getPosition(), "position"), values.pose(m.getSensor()), ofPoint(m.getPlanar()));
            }
            case TIME_OFFSET -> {
                double seconds = number(factor.getTimeOffset().getSeconds(), "seconds");
                yield factor.getKeysCount() > 2 ? TimeOffset.withClock(seconds) : TimeOffset.of(seconds);
            }
            case TIME_OFFSET_TRANSFORM -> {
                var m = factor.getTimeOffsetTransform();
                yield TimeOffsetTransform.of(
                        values.frame(m.getTransform()),
                        vector3(m.getAcceleration(), "acceleration"),
                        vector3(m.getAngularRate(), "angular_rate"));
            }
            case KINEMATIC -> new Kinematic();
            case STAMPED_POSE -> {
                var m = factor.getStampedPose();
                yield new StampedPose(
                        number(m.getStamp(), "stamp"), values.pose(m.getPose()), m.getOwnWorld(), m.getScaled());
            }
            case STAMPED_MOTION -> {
                var m = factor.getStampedMotion();
                yield new StampedMotion(
                        number(m.getStart(), "start"),
                        number(m.getEnd(), "end"),
                        values.pose(m.getMotion()),
                        m.getScaled());
            }
            case IMU_MOTION -> {
                var m = factor.getImuMotion();
                yield new ImuMotion(
                        values.frame(m.getIncrement()), vector(m.getBiasList()), vector(m.getBiasJacobianList()));
            }
            case VECTOR_PRIOR -> VectorPrior.of(vector(factor.getVectorPrior().getValuesList()));
            case RANDOM_WALK -> RandomWalk.of(rows);
            case GRAVITY_MAGNITUDE ->
                new GravityMagnitude(number(factor.getGravityMagnitude().getMagnitude(), "magnitude"));
            case CUSTOM -> custom.decode(factor.getCustom());
            case MEASUREMENT_NOT_SET ->
                throw new BadRecord("it has no measurement of a known type", ValueDecoder.UPDATE);
        };
    }

    private static Components ofPose(boolean planar) {
        return planar ? Components.PLANAR : Components.POSE;
    }

    private static Components ofPoint(boolean planar) {
        return planar ? Components.PLANAR_POINT : Components.POINT;
    }
}
