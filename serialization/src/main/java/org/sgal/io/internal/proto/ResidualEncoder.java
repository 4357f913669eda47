package org.sgal.io.internal.proto;

import static org.sgal.io.internal.proto.ValueEncoder.frame;
import static org.sgal.io.internal.proto.ValueEncoder.list;
import static org.sgal.io.internal.proto.ValueEncoder.pose;
import static org.sgal.io.internal.proto.ValueEncoder.vector3;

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

/** Sets a factor message's measurement. {@link ResidualDecoder} is its inverse. */
final class ResidualEncoder {
    private ResidualEncoder() {}

    static void encode(Residual residual, Schema.Factor.Builder factor, CustomFactors custom) {
        if (residual instanceof Between r) {
            factor.setBetween(Schema.Between.newBuilder().setTransform(frame(r.measurement())));
        } else if (residual instanceof RelativePose r) {
            factor.setRelativePose(Schema.RelativePose.newBuilder()
                    .setPose(pose(r.measurement()))
                    .setPlanar(isPlanar(r.measured())));
        } else if (residual instanceof Prior r) {
            factor.setPrior(Schema.Prior.newBuilder().setFrame(frame(r.measurement())));
        } else if (residual instanceof LeftPrior r) {
            factor.setPrior(
                    Schema.Prior.newBuilder().setFrame(frame(r.measurement())).setNoiseOnLeft(true));
        } else if (residual instanceof PosePrior r) {
            factor.setPosePrior(Schema.PosePrior.newBuilder()
                    .setPose(pose(r.pose()))
                    .setSensor(pose(r.sensor()))
                    .setPlanar(isPlanar(r.measured())));
        } else if (residual instanceof Position r) {
            factor.setPosition(Schema.Position.newBuilder()
                    .setPosition(vector3(r.position()))
                    .setPlanar(isPlanar(r.measured())));
        } else if (residual instanceof Landmark r) {
            factor.setLandmark(Schema.Landmark.newBuilder()
                    .setPosition(vector3(r.position()))
                    .setSensor(pose(r.sensor()))
                    .setPlanar(isPlanar(r.measured())));
        } else if (residual instanceof TimeOffset r) {
            factor.setTimeOffset(Schema.TimeOffset.newBuilder().setSeconds(r.seconds()));
        } else if (residual instanceof TimeOffset.WithClock r) {
            factor.setTimeOffset(Schema.TimeOffset.newBuilder().setSeconds(r.seconds()));
        } else if (residual instanceof TimeOffsetTransform r) {
            factor.setTimeOffsetTransform(Schema.TimeOffsetTransform.newBuilder()
                    .setTransform(frame(r.measurement()))
                    .setAcceleration(vector3(r.acceleration()))
                    .setAngularRate(vector3(r.angularRate())));
        } else if (residual instanceof Kinematic) {
            factor.setKinematic(Schema.Kinematic.getDefaultInstance());
        } else if (residual instanceof StampedPose r) {
            factor.setStampedPose(Schema.StampedPose.newBuilder()
                    .setStamp(r.stamp())
                    .setPose(pose(r.pose()))
                    .setOwnWorld(r.ownWorld())
                    .setScaled(r.scaled()));
        } else if (residual instanceof StampedMotion r) {
            factor.setStampedMotion(Schema.StampedMotion.newBuilder()
                    .setStart(r.start())
                    .setEnd(r.end())
                    .setMotion(pose(r.motion()))
                    .setScaled(r.scaled()));
        } else if (residual instanceof ImuMotion r) {
            factor.setImuMotion(Schema.ImuMotion.newBuilder()
                    .setIncrement(frame(r.increment()))
                    .addAllBias(list(r.bias().toArray()))
                    .addAllBiasJacobian(list(r.biasJacobian().toArray())));
        } else if (residual instanceof VectorPrior r) {
            factor.setVectorPrior(Schema.VectorPrior.newBuilder()
                    .addAllValues(list(r.measurement().toArray())));
        } else if (residual instanceof RandomWalk) {
            factor.setRandomWalk(Schema.RandomWalk.getDefaultInstance());
        } else if (residual instanceof GravityMagnitude r) {
            factor.setGravityMagnitude(Schema.GravityMagnitude.newBuilder().setMagnitude(r.magnitude()));
        } else {
            factor.setCustom(custom.encode(residual));
        }
    }

    private static boolean isPlanar(Components measured) {
        return measured.equals(Components.PLANAR) || measured.equals(Components.PLANAR_POINT);
    }
}
