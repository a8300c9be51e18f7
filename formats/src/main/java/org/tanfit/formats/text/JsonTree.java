package org.tanfit.formats.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.tanfit.input.InputException;

/** Parses JSON, also with comments, trailing commas and the NaN that Python writes. */
final class JsonTree {
    private JsonTree() {}

    static Node parse(String file, String text) {
        JsonFactory factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
                .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build();
        var tree = new TreeBuilder(file);
        int line = 1;
        try (JsonParser parser = factory.createParser(text)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                line = parser.currentTokenLocation().getLineNr();
                if (token.isStructStart()) {
                    tree.begin(token == JsonToken.START_OBJECT, line, "");
                } else if (token.isStructEnd()) {
                    tree.end();
                } else {
                    tree.scalar(token == JsonToken.VALUE_NULL ? "" : parser.getText(), line, "");
                }
            }
            return tree.root();
        } catch (InputException e) {
            throw e.at(file + ":" + line);
        } catch (JsonProcessingException e) {
            String problem = e.getOriginalMessage().split(" \\((start marker|for \\w+ starting)|\n", 2)[0];
            throw new InputException(
                    file + ":"
                            + (e.getLocation() == null ? line : e.getLocation().getLineNr()),
                    "this is not valid JSON (" + Texts.printable(problem) + "); check the commas, brackets and quotes");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
