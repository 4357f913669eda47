package org.sgal.cli.batch;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.graph.Finding;
import org.sgal.io.GraphFormat;

/** The jobs of a batch, in the order of the arguments and, inside a folder, of the names. */
public record Plan(List<Job> jobs, List<Finding> findings) {
    /** Searches the folders among the arguments and gives every graph its place in the output folder. */
    public static Plan of(List<Path> arguments, @Nullable Path outputFolder) throws IOException {
        List<Path> inputs = new ArrayList<>();
        List<String> wished = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        for (Path argument : arguments) {
            if (Files.isDirectory(argument)) {
                for (Path file : new Search(argument, outputFolder).run(findings)) {
                    inputs.add(file);
                    wished.add(slashed(argument.relativize(file)));
                }
            } else {
                inputs.add(argument);
                wished.add(String.valueOf(argument.getFileName()));
            }
        }
        if (inputs.isEmpty()) {
            throw new UsageException(arguments.get(0) + ": the folder holds no graph file; their names end in .pb,"
                    + " .json, .txtpb, .g2o, .graph or .bal, perhaps with .gz. Name other files one by one");
        }
        if (outputFolder == null) {
            return new Plan(inputs.stream().map(input -> new Job(input, null)).toList(), findings);
        }
        if (!Files.isDirectory(outputFolder) && (Files.exists(outputFolder) || isNamedLikeAGraph(outputFolder))) {
            throw new UsageException(outputFolder + ": names a file, but with several inputs -o must be a folder");
        }
        return new Plan(withOutputs(inputs, wished, outputFolder), findings);
    }

    private static List<Job> withOutputs(List<Path> inputs, List<String> wished, Path folder) {
        List<String> places = inputs.stream().map(Plan::place).toList();
        List<String> names = OutputNames.of(places, wished);
        List<Job> jobs = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            jobs.add(new Job(inputs.get(i), folder.resolve(names.get(i))));
        }
        return jobs;
    }

    private static boolean isNamedLikeAGraph(Path path) {
        return GraphFormat.ofName(path.toString()).isPresent();
    }

    /** Where a file is, whichever way its folder was reached. */
    private static String place(Path file) {
        Path absolute = file.toAbsolutePath();
        Path folder = absolute.getParent();
        try {
            return slashed(folder == null ? absolute : folder.toRealPath().resolve(absolute.getFileName()));
        } catch (IOException missingFolder) {
            return slashed(absolute.normalize());
        }
    }

    private static String slashed(Path path) {
        return path.toString().replace(File.separatorChar, '/');
    }

    /** Finds the graph files below a folder. It passes over what is hidden, and over the batch's own results. */
    private static final class Search extends SimpleFileVisitor<Path> {
        private final Path root;
        private final @Nullable Path outputFolder;
        private final TreeSet<Path> graphs = new TreeSet<>();
        private final TreeSet<Path> others = new TreeSet<>();

        Search(Path root, @Nullable Path outputFolder) {
            this.root = root;
            this.outputFolder = outputFolder != null && Files.exists(outputFolder) ? outputFolder : null;
        }

        Set<Path> run(List<Finding> findings) throws IOException {
            Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, this);
            if (!others.isEmpty()) {
                findings.add(Finding.of(
                                CommandCode.FILES_SKIPPED,
                                root + ": passed over " + Text.count(others.size(), "file")
                                        + " without a graph's extension, such as " + others.first()
                                        + "; to solve one, name it as an input")
                        .about(root)
                        .with("count", others.size()));
            }
            return graphs;
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
            boolean results = outputFolder != null && Files.isSameFile(folder, outputFolder);
            boolean skip = !folder.equals(root) && (isHidden(folder) || results);
            return skip ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (!isHidden(file)) {
                boolean graph = isNamedLikeAGraph(file) && !attributes.isOther();
                (graph ? graphs : others).add(file);
            }
            return FileVisitResult.CONTINUE;
        }

        /** What cannot be listed becomes a job, which then fails alone. */
        @Override
        public FileVisitResult visitFileFailed(Path file, IOException problem) {
            if (!isHidden(file) && !(problem instanceof FileSystemLoopException)) {
                graphs.add(file);
            }
            return FileVisitResult.CONTINUE;
        }

        private static boolean isHidden(Path path) {
            return String.valueOf(path.getFileName()).startsWith(".");
        }
    }
}
