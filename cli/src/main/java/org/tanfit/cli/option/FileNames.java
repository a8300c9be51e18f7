package org.tanfit.cli.option;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tanfit.cli.output.Terminal;
import org.tanfit.input.InputException;

/** The data files that arguments name: files, the content of folders, and lists, which are read as they are used. */
public final class FileNames {
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Numbers in names are padded to this many digits for sorting, which is more than a long or a timestamp has. */
    private static final int NUMBER_WIDTH = 20;

    private final List<Argument> expanded = new ArrayList<>();
    private final List<Path> excluded;
    private final Terminal terminal;

    /** One argument: the files that it names, or else the name of a list that is read later. */
    private record Argument(List<String> names, Optional<String> list) {}

    /**
     * {@code inputs} are the model's and the config files, which a folder may hold too. The lists are added to them.
     */
    public FileNames(List<String> arguments, List<Path> inputs, Terminal terminal) {
        this.terminal = terminal;
        if (arguments.stream()
                        .filter(name -> name.equals("-") || name.equals("@-"))
                        .count()
                > 1) {
            throw new InputException("standard input is named twice; it can be read only once");
        }
        arguments.stream().filter(FileNames::isList).forEach(list -> inputs.add(Path.of(list.substring(1))));
        excluded = inputs.stream().map(path -> realPath(path.toString())).toList();
        for (String argument : arguments) {
            expanded.add(
                    isList(argument)
                            ? new Argument(List.of(), Optional.of(requireReadable(argument.substring(1))))
                            : new Argument(expand(argument), Optional.empty()));
        }
    }

    /** The number of files, or 0 if lists hide it. */
    public long count() {
        return expanded.stream().anyMatch(argument -> argument.list().isPresent()) ? 0 : known().count();
    }

    /** The names that are known without reading a list. */
    public Stream<String> known() {
        return expanded.stream().flatMap(argument -> argument.names().stream());
    }

    /** Passes each name in turn, for as long as the action returns true. */
    public void forEach(Predicate<String> action) {
        for (Argument argument : expanded) {
            if (!(argument.list().isPresent()
                    ? forEachListed(argument.list().get(), action)
                    : argument.names().stream().allMatch(action))) {
                return;
            }
        }
    }

    /** The real path, so that all links to a file compare equal; the name itself if there is no such file. */
    public static Path realPath(String name) {
        try {
            return Path.of(name).toRealPath();
        } catch (IOException e) {
            return Path.of(name);
        }
    }

    private static boolean isList(String argument) {
        return argument.length() > 1 && argument.startsWith("@") && !Files.exists(Path.of(argument));
    }

    private static String requireReadable(String list) {
        if (!list.equals("-") && (!Files.isReadable(Path.of(list)) || Files.isDirectory(Path.of(list)))) {
            throw new InputException(list, "cannot read this list; name a text file with one data file on each line");
        }
        return list;
    }

    /** A name in a list is relative to the list's folder if it is there, and otherwise to the working directory. */
    private boolean forEachListed(String list, Predicate<String> action) {
        long count = 0;
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                list.equals("-") ? terminal.in() : Files.newInputStream(Path.of(list)), StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.indexOf(0) >= 0) {
                    throw new InputException(
                            list, "this is not a list in UTF-8; save it so, with one name on each line");
                }
                String name = line.replace("\ufeff", "").strip();
                if (!name.isEmpty() && !name.startsWith("#")) {
                    count++;
                    if (!action.test(resolveListed(list, name))) {
                        return false;
                    }
                }
            }
        } catch (IOException e) {
            throw new InputException(list, "cannot read this list (" + e.getMessage() + "); check the file");
        }
        if (count == 0) {
            throw new InputException(list, "this list is empty; put one data file on each line");
        }
        return true;
    }

    private static String resolveListed(String list, String name) {
        try {
            Path sibling = Path.of(list).resolveSibling(name);
            return Files.exists(sibling) ? sibling.toString() : name;
        } catch (InvalidPathException e) {
            return name;
        }
    }

    /** A folder stands for its visible files, with numbers in names sorted by value: run2 before run10. */
    private List<String> expand(String argument) {
        if (argument.isEmpty()) {
            throw new InputException("the name of a data file is empty; check the command line");
        }
        if (argument.equals(DataOptions.STANDARD_INPUT) || !Files.isDirectory(Path.of(argument))) {
            return List.of(argument);
        }
        try (Stream<Path> entries = Files.list(Path.of(argument))) {
            List<String> names = entries.filter(
                            path -> !String.valueOf(path.getFileName()).startsWith("."))
                    .filter(path -> Files.isRegularFile(path) || !Files.exists(path))
                    .map(Path::toString)
                    .filter(name -> !excluded.contains(realPath(name)))
                    .map(name -> Map.entry(sortKey(name), name))
                    .sorted(Map.Entry.<String, String>comparingByKey().thenComparing(Map.Entry::getValue))
                    .map(Map.Entry::getValue)
                    .toList();
            if (names.isEmpty()) {
                throw new InputException(
                        argument, "this folder holds no data file; subfolders must be named themselves");
            }
            return names;
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(argument, "cannot list this folder; check its permissions");
        }
    }

    private static String sortKey(String name) {
        return DIGITS.matcher(name)
                .replaceAll(number ->
                        "0".repeat(Math.max(0, NUMBER_WIDTH - number.group().length())) + number.group());
    }
}
