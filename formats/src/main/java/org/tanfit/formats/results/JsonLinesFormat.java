package org.tanfit.formats.results;

import java.util.LinkedHashMap;
import java.util.Map;

/** A batch as JSON lines: a recovery's object plus {@code file}, or {@code {file, error}}. */
final class JsonLinesFormat implements BatchFormat {
    @Override
    public String header() {
        return "";
    }

    @Override
    public String row(String file, ReportedResult reported) {
        return line(file, ResultJson.of(reported));
    }

    @Override
    public String error(String file, String message) {
        return line(file, Map.of("error", message));
    }

    private static String line(String file, Map<String, Object> rest) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("file", file);
        tree.putAll(rest);
        return Json.line(tree);
    }
}
