package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Trees;
import org.tanfit.lft.Form;

/** The published schema has the keys that the reader has, and requires those that the reader requires. */
class ModelSchemaTest {
    private final Node schema = Trees.read(Source.of(Path.of("../docs/model.schema.json")));

    private static void assertKeys(Node object, List<String> keys) {
        assertThat(object.get("properties").map("").keySet()).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(object.get("additionalProperties").text("")).isEqualTo("false");
    }

    private static List<String> required(Node object) {
        return object.get("required").list("").stream().map(key -> key.text("")).toList();
    }

    @Test
    void hasTheReadersKeys() {
        assertKeys(schema, ModelFiles.KEYS);
        assertKeys(schema.get("properties").get("netlist"), NetlistReader.KEYS);
        assertThat(schema.get("oneOf").list(""))
                .flatMap(ModelSchemaTest::required)
                .containsExactlyElementsOf(ModelFiles.FORMS);
        Map.of(
                        "parameter", ModelFiles.PARAMETER_KEYS,
                        "sparse", InlineMatrix.SPARSE_KEYS,
                        "file", ModelMatrixReader.FILE_KEYS,
                        "sum", ModelMatrixReader.SUM_KEYS,
                        "term", ModelMatrixReader.TERM_KEYS)
                .forEach((name, keys) -> assertKeys(schema.get("$defs").get(name), keys));
    }

    @ParameterizedTest
    @EnumSource(names = {"STATE_SPACE", "SECOND_ORDER", "LFT"})
    void requiresTheMatricesThatTheReaderDoes(Form form, @TempDir Path folder) {
        String name = form.name().toLowerCase(Locale.ROOT);
        Node object = schema.get("properties").get(name);
        List<String> keys = ModelFiles.systemKeys(form);
        assertKeys(object, keys);
        for (String missing : keys) {
            String matrices = keys.stream()
                    .filter(key -> !key.equals(missing))
                    .map(key -> key + (key.equals("P") ? ": {k: 1e-4}" : form == Form.LFT ? ": 0.5" : ": k"))
                    .collect(Collectors.joining(", "));
            Path file = Fixtures.write(folder, "m.yaml", ModelFilesTest.HEAD + name + ": {" + matrices + "}");
            if (required(object).contains(missing)) {
                Fixtures.assertRefused(() -> ModelFiles.read(file), missing);
            } else {
                if (List.of("B", "input", "Bxu").contains(missing)) {
                    Fixtures.assertRefused(() -> ModelFiles.read(file), missing);
                    Fixtures.write(
                            folder,
                            "m.yaml",
                            ModelFilesTest.HEAD + name + ": {" + matrices + "}\ninitial_state: "
                                    + (form == Form.SECOND_ORDER ? "[1, 0]" : "[1]"));
                }
                assertThat(ModelFiles.read(file).names()).containsExactly("k");
            }
        }
    }
}
