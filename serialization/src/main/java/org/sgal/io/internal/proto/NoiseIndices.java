package org.sgal.io.internal.proto;

import java.util.BitSet;
import java.util.List;
import org.sgal.graph.Noise;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;

/**
 * Guards the noise indices of Graph messages that were joined. Protobuf appends the lists of noise models and leaves
 * the indices alone, so a message that counted from its own first model would get another message's weights.
 */
final class NoiseIndices {
    private final String file;
    private final List<Noise> models;
    private final BitSet used = new BitSet();
    private int firstModel;

    /** @param models the file's list, which grows while it is read */
    NoiseIndices(String file, List<Noise> models) {
        this.file = file;
        this.models = models;
    }

    void use(int index) {
        if (index >= 0 && index < Limits.COUNT) used.set(index);
    }

    /** Call at each later header, and at the end of the file. */
    void endMessage() throws InputException {
        if (isAmbiguous(models, firstModel, used)) {
            throw InputException.inFile(
                    file,
                    "holds Graph messages joined end to end, each with its own noise_models, and merging would give"
                            + " the later factors the noise of the earlier",
                    "keep them in separate files, give each factor its noise inline, or count noise_index through"
                            + " the whole file");
        }
        firstModel = models.size();
        used.clear();
    }

    /** Whether the indices that a message used could count from its own first model, and would then mean others. */
    static boolean isAmbiguous(List<Noise> models, int firstModel, BitSet used) {
        return used.length() <= models.size() - firstModel
                && used.stream().anyMatch(k -> !models.get(k).equals(models.get(firstModel + k)));
    }
}
