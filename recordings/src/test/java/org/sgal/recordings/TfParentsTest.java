package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.recordings.Drive.assertFinds;
import static org.sgal.recordings.Drive.assertPose;
import static org.sgal.recordings.Drive.pose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.io.Trajectory;

/** Frames that change their parent. The expected poses follow the rules of tf2's {@code TimeCache}. */
class TfParentsTest {
    private static Trajectory read(String frames) throws Exception {
        return (Trajectory) Recording.open(Writers.path("ros1/parents.bag")).read("/tf:" + frames);
    }

    private static int index(Trajectory poses, int sample) {
        return (int) ((poses.stampNanos(sample) - Drive.stamp(0)) / (Drive.stamp(1) - Drive.stamp(0)));
    }

    @Test
    void eachPoseUsesTheParentOfItsTime() throws Exception {
        Trajectory box = read("map.box");
        assertEquals(10 + 20 + 10, box.size());
        for (int k = 0; k < box.size(); k++) {
            int i = index(box, k);
            // Between the last transform of one parent and the first of the next, the earlier value holds.
            assertPose(i < 20 || i >= 40 ? pose(2 * i) : pose(i).compose(pose(2 * Math.min(i, 38))), box.pose(k));
        }
        assertFinds(box, RecordingCode.TF_PARENT_CHANGED);
        assertEquals(List.of(), Drive.counts(box, RecordingCode.NOT_COVERED));
    }

    @Test
    void posesAreCountedWhileNoChainJoinsTheFrames() throws Exception {
        Trajectory boat = read("map.boat");
        assertEquals(15, boat.size());
        assertEquals(List.of(15L), Drive.counts(boat, RecordingCode.NOT_COVERED));
    }

    @Test
    void theLastValidStaticTransformReplacesTheOthers() throws Exception {
        Trajectory camera = read("map.cam");
        assertEquals(Drive.SAMPLES, camera.size());
        for (int i = 0; i < camera.size(); i++)
            assertPose(pose(i).compose(pose(3)).compose(pose(4)), camera.pose(i));
        assertFinds(camera, RecordingCode.TF_STATIC_REPLACED);
    }

    @Test
    void aMovingLinkReplacesAStaticOne() throws Exception {
        Trajectory tool = read("map.tool");
        assertEquals(1 + 30, tool.size());
        assertPose(pose(5), tool.pose(0));
        for (int k = 1; k < tool.size(); k++) assertPose(pose(29 + k).compose(pose(3)), tool.pose(k));
    }

    @Test
    void twoParentsAtOnceDoNotAlternate() throws Exception {
        Trajectory direct = read("map.both");
        assertEquals(Drive.SAMPLES, direct.size());
        for (int i = 0; i < direct.size(); i++) assertPose(pose(i), direct.pose(i));
        assertFinds(direct, RecordingCode.TF_PARENT_CHANGED);
    }
}
