package org.sgal.cli.calibrate;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Reads lines of calibrate's JSON, and the simulator's truth, which has the same keys. */
final class Results {
    private Results() {}

    static SGal3 extrinsics(JsonObject line) {
        double[] q = numbers(line, "quaternion_xyzw");
        return SGal3.ofPose(
                SO3.ofQuaternion(q[0], q[1], q[2], q[3]), Vector3.fromArray(numbers(line, "translation"), 0));
    }

    static double number(JsonObject line, String key) {
        return line.get(key).getAsDouble();
    }

    static double[] numbers(JsonObject line, String key) {
        return new Gson().fromJson(line.get(key), double[].class);
    }
}
