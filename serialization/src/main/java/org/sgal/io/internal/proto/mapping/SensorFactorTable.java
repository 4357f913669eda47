package org.sgal.io.internal.proto.mapping;

import static org.sgal.io.internal.proto.mapping.ValueDecoder.number;
import static org.sgal.io.internal.proto.mapping.ValueDecoder.vector;
import static org.sgal.io.internal.proto.mapping.ValueDecoder.vector3;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.list;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.pose;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.quaternion;
import static org.sgal.io.internal.proto.mapping.ValueEncoder.xyz;

import org.sgal.factors.Bearing;
import org.sgal.factors.BearingRange;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Direction;
import org.sgal.factors.LeverArmPosition;
import org.sgal.factors.Orientation;
import org.sgal.factors.Projection;
import org.sgal.factors.Range;
import org.sgal.factors.StampedOrientation;
import org.sgal.factors.StampedPosition;
import org.sgal.factors.StampedProjection;
import org.sgal.factors.Velocity;
import org.sgal.graph.Residual;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.schema.Schema.Factor.MeasurementCase;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The entries of {@link FactorTable} for sightings of points, and for sensors that measure one part of a frame. */
final class SensorFactorTable {
    private SensorFactorTable() {}

    static void addTo(Measurements table) {
        table.reads(MeasurementCase.BEARING_RANGE, (f, shape, in) -> bearingRange(f.getBearingRange(), in))
                .writes(
                        Range.class,
                        (r, f, out) -> polar(f, r.sensor(), r.planar()).setRange(r.range()))
                .writes(
                        Bearing.class,
                        (r, f, out) -> polar(f, r.sensor(), r.planar()).setDirection(xyz(r.direction())))
                .writes(
                        BearingRange.class,
                        (r, f, out) -> polar(f, r.sensor(), r.planar())
                                .setDirection(xyz(r.direction()))
                                .setRange(r.range()));

        table.reads(MeasurementCase.PROJECTION, (f, shape, in) -> projection(f.getProjection()))
                .writes(
                        Projection.class,
                        (r, f, out) -> projection(f, r.model(), r.pixel()).setMounted(r.mounted()))
                .writes(
                        StampedProjection.class,
                        (r, f, out) -> projection(f, r.model(), r.pixel())
                                .setStamp(r.stamp())
                                .setRollingShutter(r.rollingShutter()));

        table.reads(MeasurementCase.LEVER_ARM_POSITION, (f, shape, in) -> {
                    var m = f.getLeverArmPosition();
                    return new LeverArmPosition(
                            vector3(m.getPosition(), "position"), vector3(m.getLeverArm(), "lever_arm"), m.getPlanar());
                })
                .writes(
                        LeverArmPosition.class,
                        (r, f, out) -> f.getLeverArmPositionBuilder()
                                .setPosition(xyz(r.position()))
                                .setLeverArm(xyz(r.leverArm()))
                                .setPlanar(r.planar()));

        table.reads(MeasurementCase.STAMPED_POSITION, (f, shape, in) -> {
                    var m = f.getStampedPosition();
                    return new StampedPosition(
                            number(m.getStamp(), "stamp"),
                            vector3(m.getPosition(), "position"),
                            m.getPlanar(),
                            m.getOwnWorld(),
                            m.getScaled());
                })
                .writes(
                        StampedPosition.class,
                        (r, f, out) -> f.getStampedPositionBuilder()
                                .setStamp(r.stamp())
                                .setPosition(xyz(r.position()))
                                .setPlanar(r.planar())
                                .setOwnWorld(r.ownWorld())
                                .setScaled(r.scaled()));

        table.reads(MeasurementCase.VELOCITY, (f, shape, in) -> {
                    Vector3 velocity = vector3(f.getVelocity().getVelocity(), "velocity");
                    return f.getVelocity().getInBody() ? Velocity.inBody(velocity) : Velocity.of(velocity);
                })
                .writes(Velocity.class, (r, f, out) -> f.getVelocityBuilder().setVelocity(xyz(r.velocity())))
                .writes(
                        Velocity.InBody.class,
                        (r, f, out) -> f.getVelocityBuilder()
                                .setVelocity(xyz(r.velocity()))
                                .setInBody(true));

        table.reads(MeasurementCase.ORIENTATION, (f, shape, in) -> {
                    var m = f.getOrientation();
                    return Orientation.of(rotation(m.hasRotation(), m.getRotation(), in));
                })
                .writes(
                        Orientation.class,
                        (r, f, out) -> f.getOrientationBuilder().setRotation(quaternion(r.rotation())));

        table.reads(MeasurementCase.DIRECTION, (f, shape, in) -> {
                    var m = f.getDirection();
                    return Direction.of(vector3(m.getInWorld(), "in_world"), vector3(m.getInBody(), "in_body"));
                })
                .writes(
                        Direction.class,
                        (r, f, out) -> f.getDirectionBuilder()
                                .setInWorld(xyz(r.inWorld()))
                                .setInBody(xyz(r.inBody())));

        table.reads(MeasurementCase.STAMPED_ORIENTATION, (f, shape, in) -> {
                    var m = f.getStampedOrientation();
                    return new StampedOrientation(
                            number(m.getStamp(), "stamp"),
                            rotation(m.hasRotation(), m.getRotation(), in),
                            m.getOwnWorld());
                })
                .writes(
                        StampedOrientation.class,
                        (r, f, out) -> f.getStampedOrientationBuilder()
                                .setStamp(r.stamp())
                                .setRotation(quaternion(r.rotation()))
                                .setOwnWorld(r.ownWorld()));
    }

    private static Residual bearingRange(Schema.BearingRange m, ValueDecoder in) {
        if (!m.hasDirection() && !m.hasRange()) {
            throw new BadRecord("it has neither a direction nor a range", "give one of them, or both");
        }
        SGal3 sensor = in.pose(m.getSensor());
        double range = number(m.getRange(), "range");
        if (!m.hasDirection()) return new Range(range, sensor, m.getPlanar());
        Vector3 direction = vector3(m.getDirection(), "direction");
        return m.hasRange()
                ? new BearingRange(direction, range, sensor, m.getPlanar())
                : new Bearing(direction, sensor, m.getPlanar());
    }

    private static Schema.BearingRange.Builder polar(Schema.Factor.Builder f, SGal3 sensor, boolean planar) {
        return f.getBearingRangeBuilder().setSensor(pose(sensor)).setPlanar(planar);
    }

    private static Residual projection(Schema.Projection m) {
        if (m.getModel() == Schema.Projection.Model.UNRECOGNIZED) {
            throw new BadRecord("the camera model " + m.getModelValue() + " is not known", ValueDecoder.UPDATE);
        }
        if (m.getRollingShutter() && !m.hasStamp()) throw new BadRecord("its rolling shutter has no stamp", "give one");
        CameraModel model = CameraModel.valueOf(m.getModel().name());
        RealVector pixel = vector(m.getPixelList());
        return m.hasStamp()
                ? new StampedProjection(number(m.getStamp(), "stamp"), model, pixel, m.getRollingShutter())
                : new Projection(model, pixel, m.getMounted());
    }

    private static Schema.Projection.Builder projection(Schema.Factor.Builder f, CameraModel model, RealVector pixel) {
        return f.getProjectionBuilder()
                .setModel(Schema.Projection.Model.valueOf(model.name()))
                .addAllPixel(list(pixel.toArray()));
    }

    private static SO3 rotation(boolean present, Schema.Quaternion quaternion, ValueDecoder in) {
        return present
                ? in.pose(Schema.Pose.newBuilder().setRotation(quaternion).build())
                        .rotation()
                : SO3.IDENTITY;
    }
}
