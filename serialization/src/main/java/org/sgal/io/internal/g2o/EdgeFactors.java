package org.sgal.io.internal.g2o;

import java.util.List;
import org.sgal.factors.Bearing;
import org.sgal.factors.BearingRange;
import org.sgal.factors.Between;
import org.sgal.factors.Direction;
import org.sgal.factors.Landmark;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.g2o.Planes.Plane;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Turns edges into factors, once the whole file is read. */
final class EdgeFactors {
    private final Vertices vertices;
    private final Offsets offsets;
    private final Switches switches;
    private final NoiseModels noiseModels;
    private final Warnings warnings;

    EdgeFactors(Vertices vertices, Offsets offsets, Switches switches, NoiseModels noiseModels, Warnings warnings) {
        this.vertices = vertices;
        this.offsets = offsets;
        this.switches = switches;
        this.noiseModels = noiseModels;
        this.warnings = warnings;
    }

    Factor of(Edge edge, Noise noise) throws InputException {
        Tag tag = edge.tag;
        if (tag.purpose == Tag.Purpose.DIRECTION_PRIOR) {
            var direction = Direction.of(Vector3.fromArray(edge.numbers, 0), Vector3.fromArray(edge.numbers, 3));
            return new Factor(direction, noise, Loss.NONE, edge.keys);
        }
        if (tag.purpose == Tag.Purpose.POLAR) {
            double[] x = edge.numbers;
            return new Factor(
                    x.length == 1 ? Bearing.planar(x[0]) : BearingRange.planar(x[0], x[1]),
                    noise,
                    Loss.NONE,
                    edge.keys);
        }
        SGal3 z = tag.format.toFrame(edge.numbers);
        SGal3 sensor = tag.offsets > 0 ? offsets.get(edge.reference, edge) : SGal3.IDENTITY;
        Components measured = tag.format.components();
        if (tag.offsets == 2) {
            // Z⁻¹ (Xi Oi)⁻¹ Xj Oj is the error of the measurement Oi Z Oj⁻¹ between the bodies, in Oj's axes.
            SGal3 second = offsets.get(edge.secondOffset, edge);
            z = sensor.compose(z).compose(second.inverse());
            noise = noiseModels.share(NoiseTransforms.fromSensorToBody(noise, second, measured));
        }
        if (tag.purpose == Tag.Purpose.ROTATION_PRIOR) {
            return attitudePrior(edge, z.rotation(), NoiseTransforms.ofQuaternionDifference(noise, z.rotation()));
        }
        if (tag.ignoresOffset()) {
            if (!Vertices.sameNumbers(sensor, SGal3.IDENTITY)) {
                warnings.tally(
                        FileCode.OFFSET_IGNORED,
                        "line " + edge.line,
                        tag.text
                                + " names a sensor offset that g2o does not apply, so it was ignored; to apply it, give the measurement for the body's own origin and axes");
            }
            sensor = SGal3.IDENTITY;
        } else if (tag.offsets == 1) {
            offsets.keep(edge.reference);
        }
        Residual residual = switch (tag.purpose) {
            case BETWEEN -> Between.of(z);
            case POSE_PRIOR -> new PosePrior(z, sensor, measured);
            case POSITION_PRIOR, POINT_PRIOR -> new Position(z.position(), measured);
            // A point has the world's axes, so it sees another at their difference.
            case LANDMARK, POINT_DIFFERENCE -> new Landmark(z.position(), sensor, measured);
            default -> new RelativePose(z, measured);
        };
        return new Factor(residual, noise, loss(edge), edge.keys);
    }

    /** A fixed plane gives the tilt and the height above it. Empty if the edge's weights do not separate into those. */
    List<Factor> ofPlane(Edge edge, Noise noise, Plane plane) {
        double tilt = noise.information(0, 0);
        boolean coupled = noise.information(0, 1) != 0 || noise.information(0, 2) != 0 || noise.information(1, 2) != 0;
        if (coupled || noise.information(1, 1) != tilt) return List.of();
        Plane seen = Plane.of(edge.numbers);
        Position height = Position.of(plane.normal().times(seen.offset() - plane.offset()));
        Noise alongNormal = noiseModels.share(NoiseTransforms.ofDistance(noise.information(2, 2), plane.normal()));
        return List.of(
                tiltPrior(
                        edge,
                        plane.normal(),
                        seen.normal(),
                        Noise.of(Noise.Form.INFORMATION, tilt, 0, 0, tilt, 0, tilt)),
                new Factor(height, alongNormal, Loss.NONE, edge.keys));
    }

    private Loss loss(Edge edge) {
        if (edge.tag.purpose == Tag.Purpose.SWITCHABLE) return switches.lossOf(edge);
        if (edge.tag.purpose != Tag.Purpose.MAX_MIXTURE) return Loss.NONE;
        warnings.tally(
                FileCode.FACTOR_REPLACED,
                "line " + edge.line,
                "a max-mixture edge's null hypothesis was skipped; a DCS loss sets in where it would win");
        // Vertigo compares exp(−s) with w^(n/2) exp(−w s).
        double w = edge.nullWeight;
        return Loss.dcs(-0.5 * edge.tag.dimension * Math.log(w) / (1 - w));
    }

    /** The error {@code Rᵀd − m}, linearized at the rotation that has none and is nearest to the vertex's own. */
    private Factor tiltPrior(Edge edge, Vector3 inWorld, Vector3 inBody, Noise noise) {
        SO3 stored = vertices.storedValue(edge.keys.get(0).id()).rotation();
        SO3 rotation = shortestTurn(stored.act(inBody), inWorld).compose(stored);
        return attitudePrior(edge, rotation, NoiseTransforms.ofDirection(noise, inBody));
    }

    private Factor attitudePrior(Edge edge, SO3 rotation, Noise noise) {
        warnings.tally(
                FileCode.FACTOR_REPLACED,
                "line " + edge.line,
                edge.tag.text + "'s own form was left out; priors that equal it to first order stand for it");
        Vector3 position = vertices.storedValue(edge.keys.get(0).id()).position();
        return new Factor(
                PosePrior.of(SGal3.ofPose(rotation, position)), noiseModels.share(noise), Loss.NONE, edge.keys);
    }

    private static SO3 shortestTurn(Vector3 from, Vector3 to) {
        Vector3 axis = from.cross(to);
        double angle = Math.atan2(axis.norm(), from.dot(to));
        // Between parallel or opposite directions, any axis across them will do.
        if (axis.norm() < 1e-12)
            axis = from.cross(Math.abs(from.x()) < 0.5 ? Vector3.of(1, 0, 0) : Vector3.of(0, 1, 0));
        return SO3.exp(unit(axis).times(angle));
    }

    private static Vector3 unit(Vector3 vector) {
        return vector.times(1 / vector.norm());
    }
}
