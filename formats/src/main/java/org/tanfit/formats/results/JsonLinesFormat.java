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
    public String row(Subject subject, ReportedResult reported) {
        return line(subject, ResultJson.of(reported));
    }

    @Override
    public String error(Subject subject, String message) {
        return line(subject, Map.of("error", message));
    }

    private static String line(Subject subject, Map<String, Object> rest) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("file", subject.file());
        subject.sweep().ifPresent(number -> tree.put("sweep", number));
        tree.putAll(rest);
        return Json.line(tree);
    }
}
