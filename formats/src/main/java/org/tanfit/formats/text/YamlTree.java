package org.tanfit.formats.text;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.tanfit.input.InputException;

/** Parses YAML from its events, so that no tag can construct an object. */
final class YamlTree {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    /** Characters in the buffer at most, so that the longest token spans only some dozens of them. */
    private static final int LARGEST_BUFFER = 1 << 19;

    private YamlTree() {}

    static Node parse(String file, String text) {
        // The reader copies a token once for each buffer that it spans, so a small buffer takes quadratic time.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(Math.min(text.length() + 2, LARGEST_BUFFER))
                .build();
        var tree = new TreeBuilder(file);
        int line = 1;
        try {
            var parser = new ParserImpl(settings, new StreamReader(settings, text));
            while (parser.hasNext()) {
                Event event = parser.next();
                line = line(event.getStartMark(), line);
                take(event, line, tree);
            }
            return tree.root();
        } catch (InputException e) {
            throw e.at(file + ":" + line);
        } catch (MarkedYamlEngineException e) {
            throw new InputException(file + ":" + line(e.getProblemMark(), line), explain(e));
        } catch (ReaderException e) {
            int before = (int) text.chars()
                    .takeWhile(c -> c != e.getCodePoint())
                    .filter(c -> c == '\n')
                    .count();
            throw new InputException(file + ":" + (before + 1), "YAML allows no control character; remove it");
        } catch (YamlEngineException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new InputException(file + ":" + line, "this is not valid YAML; check its quotes and escapes");
        }
    }

    private static void take(Event event, int line, TreeBuilder tree) {
        String anchor = event instanceof NodeEvent node
                ? node.getAnchor().map(Anchor::getValue).orElse("")
                : "";
        switch (event.getEventId()) {
            case Scalar -> tree.scalar(value((ScalarEvent) event), line, anchor);
            case Alias -> tree.alias(((AliasEvent) event).getAlias().getValue());
            case MappingStart -> tree.begin(true, line, anchor);
            case SequenceStart -> tree.begin(false, line, anchor);
            case MappingEnd, SequenceEnd -> tree.end();
            default -> {}
        }
    }

    private static String value(ScalarEvent scalar) {
        String tag = scalar.getTag().orElse("");
        if (!tag.isEmpty() && !tag.matches("tag:yaml.org,2002:(str|int|float|bool|null)")) {
            throw new InputException("the tag " + Texts.quote(tag) + " means nothing here; write a plain value");
        }
        return scalar.isPlain() && NULLS.contains(scalar.getValue()) ? "" : scalar.getValue();
    }

    private static int line(Optional<Mark> mark, int otherwise) {
        return mark.isPresent() ? mark.get().getLine() + 1 : otherwise;
    }

    private static String explain(MarkedYamlEngineException e) {
        String problem = Objects.requireNonNullElse(e.getProblem(), "");
        if (problem.contains("TAB")) {
            return "YAML allows no tab here; indent with spaces";
        }
        int from = line(e.getContextMark(), 0);
        return "this is not valid YAML ("
                + Texts.printable(problem.lines().findFirst().orElse(""))
                + "); check the indentation, brackets and quotes"
                + (from > 0 && from != line(e.getProblemMark(), 0) ? " from line " + from + " on" : "");
    }
}
