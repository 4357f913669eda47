package org.sgal.benchmarks.versus;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sgal.benchmarks.versus.SolveServer.Job;
import org.sgal.benchmarks.versus.SolveServer.Reply;
import org.sgal.benchmarks.versus.SolveServer.Request;

/** A JVM of its own that stays up between solves, so that its code stays compiled while Ceres has its turn. */
final class WarmJvm implements AutoCloseable {
    private final Gson gson = new Gson();
    private final Process process;
    private final Writer requests;
    private final BufferedReader replies;

    WarmJvm(boolean vectorApi) throws IOException {
        List<String> command = new ArrayList<>(List.of(Workbench.JAVA, "-XX:+UseParallelGC", "-Xms2g"));
        if (vectorApi) {
            command.add("--add-modules=jdk.incubator.vector");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), SolveServer.class.getName()));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = process.outputWriter(StandardCharsets.UTF_8);
        replies = process.inputReader(StandardCharsets.UTF_8);
    }

    /** Repeats a job for at least so many seconds, and returns the run with the median time. */
    Reply run(Job job, Path graph, int threads, double seconds) throws IOException {
        start(job, graph, threads, seconds);
        return await();
    }

    void start(Job job, Path graph, int threads, double seconds) throws IOException {

        requests.write(gson.toJson(new Request(job, graph.toString(), threads, seconds)) + "\n");
        requests.flush();
    }

    Reply await() throws IOException {
        String line = replies.readLine();
        if (line == null) {
            throw new IOException("the solving JVM ended; its message is above");
        }
        return gson.fromJson(line, Reply.class);
    }

    @Override
    public void close() {
        process.destroy();
    }
}
