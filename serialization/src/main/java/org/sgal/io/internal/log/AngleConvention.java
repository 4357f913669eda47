package org.sgal.io.internal.log;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * How three angles make a rotation.
 *
 * @param name {@code rotvec}, or an Euler order as SciPy writes it: upper case is intrinsic (about the rotating axes),
 *     and lower case is extrinsic (about the fixed axes)
 */
public record AngleConvention(String name) {
    public static final AngleConvention ROTATION_VECTOR = new AngleConvention("rotvec");

    /** Rz(yaw) Ry(pitch) Rx(roll). */
    public static final AngleConvention ROLL_PITCH_YAW = new AngleConvention("ZYX");

    /**
     * The convention with this name.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static AngleConvention parse(String name) {
        boolean euler = name.matches("[XYZ]{3}|[xyz]{3}") && !name.matches(".*(.)\\1.*");
        if (euler || name.equals(ROTATION_VECTOR.name)) return new AngleConvention(name);
        throw new IllegalArgumentException("'" + name + "' is no convention of angles; give rotvec, or an Euler order"
                + " such as ZYX or ZYZ, in upper case if intrinsic and in lower case if extrinsic");
    }

    /** One name for each different result of {@link #rotation}, except for this convention's. */
    public List<String> others() {
        List<String> names = new ArrayList<>(List.of("rotvec", "ZYX", "XYZ", "YXZ", "ZXY", "XZY", "YZX"));
        for (String order : List.of("ZYZ", "ZXZ", "XYX", "XZX", "YXY", "YZY")) {
            names.addAll(List.of(order, order.toLowerCase(Locale.ROOT)));
        }
        // Extrinsic xyz is intrinsic ZYX, since each angle stays with its axis.
        names.remove(
                hasThreeAxes() && !isIntrinsic()
                        ? new StringBuilder(name).reverse().toString().toUpperCase(Locale.ROOT)
                        : name);
        return List.copyOf(names);
    }

    /** The rotation of angles about x, y and z. If the order repeats an axis, as ZYZ does, they are in its sequence. */
    public SO3 rotation(Vector3 angles) {
        if (equals(ROTATION_VECTOR)) return SO3.exp(angles);
        if (equals(ROLL_PITCH_YAW)) return SO3.ofRollPitchYaw(angles.x(), angles.y(), angles.z());
        SO3 rotation = SO3.IDENTITY;
        for (int k = 0; k < 3; k++) {
            double[] vector = new double[3];
            vector[axis(k)] = angles.get(hasThreeAxes() ? axis(k) : k);
            SO3 step = SO3.exp(Vector3.fromArray(vector, 0));
            rotation = isIntrinsic() ? rotation.compose(step) : step.compose(rotation);
        }
        return rotation;
    }

    /** Angles in the sequence of the Euler order, arranged for {@link #rotation}. */
    public Vector3 byAxis(Vector3 inSequence) {
        if (!hasThreeAxes()) return inSequence;
        double[] angles = new double[3];
        for (int k = 0; k < 3; k++) angles[axis(k)] = inSequence.get(k);
        return Vector3.fromArray(angles, 0);
    }

    private boolean hasThreeAxes() {
        return !equals(ROTATION_VECTOR) && name.charAt(0) != name.charAt(2);
    }

    private boolean isIntrinsic() {
        return Character.isUpperCase(name.charAt(0));
    }

    private int axis(int step) {
        return Character.toUpperCase(name.charAt(step)) - 'X';
    }
}
