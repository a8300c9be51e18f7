package org.tanfit.formats.results;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * A file that is written whole or not at all, and never over an input. Make it before a long computation, so that a bad
 * path shows early. A link is followed. A pipe or a device such as {@code /dev/stdout} is written directly.
 */
public final class OutputFile {
    /** Writes the text of a file. */
    @FunctionalInterface
    public interface Text {
        /** Writes all of it; the writer is closed afterwards. */
        void writeTo(Writer out) throws IOException;
    }

    /** Linux follows no more symbolic links in one path. */
    private static final int MOST_LINKS = 40;

    private final String name;
    private final Path target;
    private final boolean direct;

    private OutputFile(String name, Path target, boolean direct) {
        this.name = name;
        this.target = target;
        this.direct = direct;
    }

    /**
     * Checks a path for writing. {@link ModelFiles#read(Path, Consumer)} tells which files a model reads. An input
     * {@code -} stands for standard input.
     *
     * @throws InputException if it is one of the inputs, by any name, or cannot be written
     */
    public static OutputFile of(Path file, Collection<Path> inputs) {
        String name = Texts.printable(file.toString());
        try {
            if (Files.isDirectory(file)) {
                throw new InputException(name, "this is a folder; name a file to write");
            }
            Path target = follow(file);
            boolean exists = Files.exists(target);
            if (!exists && !Files.isDirectory(folder(target))) {
                throw new InputException(name, "its folder does not exist; create it first");
            }
            boolean direct = isDescriptor(target) || (exists && !Files.isRegularFile(target));
            if (!direct && (!Files.isWritable(folder(target)) || (exists && !Files.isWritable(target)))) {
                throw new AccessDeniedException(name);
            }
            var output = new OutputFile(name, target, direct);
            inputs.forEach(output::requireNot);
            return output;
        } catch (IOException e) {
            throw unwritable(name, e);
        }
    }

    /**
     * Checks against one more input, for inputs that are too many to collect.
     *
     * @throws InputException if it is this file
     */
    public void requireNot(Path input) {
        Path source = input.toString().equals("-") ? Path.of("/dev/stdin") : input;
        try {
            if (Files.isRegularFile(target) && Files.exists(source) && Files.isSameFile(source, target)) {
                throw new InputException(
                        name,
                        "this would overwrite the input " + Texts.printable(input.toString())
                                + "; choose another name");
            }
        } catch (IOException e) {
            throw unwritable(name, e);
        }
    }

    /**
     * Writes the text as UTF-8. If that fails in any way, an earlier file stays as it was.
     *
     * @throws InputException if the file cannot be written
     */
    public void write(Text text) {
        try {
            if (direct) {
                try (Writer out = writer(Files.newOutputStream(target, StandardOpenOption.APPEND))) {
                    text.writeTo(out);
                }
            } else {
                replace(text);
            }
        } catch (IOException e) {
            throw unwritable(name, e);
        } catch (UncheckedIOException e) {
            throw unwritable(name, Objects.requireNonNull(e.getCause()));
        }
    }

    private void replace(Text text) throws IOException {
        Path draft = target.resolveSibling(
                ".tanfit-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
        try {
            try (FileChannel channel =
                            FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
                    Writer out = writer(Channels.newOutputStream(channel))) {
                var earlier = Files.getFileAttributeView(target, PosixFileAttributeView.class);
                if (earlier != null && Files.exists(target)) {
                    Files.setPosixFilePermissions(
                            draft, earlier.readAttributes().permissions());
                }
                text.writeTo(out);
                if (channel.isOpen()) {
                    out.flush();
                    channel.force(false);
                }
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Writer writer(OutputStream stream) {
        return new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    }

    /** The end of a chain of links, which need not exist, or the file descriptor that it leads through. */
    private static Path follow(Path file) throws IOException {
        Path path = file.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("its links form a loop");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        return path;
    }

    /** Whether the path names an open file of a process. Replacing that file would cut the process off from it. */
    private static boolean isDescriptor(Path path) throws IOException {
        return Files.isDirectory(folder(path))
                && folder(path).toRealPath().toString().matches("/dev/fd|/proc/.*/fd");
    }

    private static Path folder(Path absolute) {
        return Objects.requireNonNullElse(absolute.getParent(), absolute);
    }

    private static InputException unwritable(String name, IOException e) {
        return new InputException(name, "cannot be written (" + Texts.cause(e) + "); choose another place");
    }
}
