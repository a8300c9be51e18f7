package org.tanfit.formats;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.TableReader;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.formats.workbook.Workbook;
import org.tanfit.formats.workbook.Workbook.Content;
import org.tanfit.formats.workbook.Workbook.Sheet;
import org.tanfit.input.InputException;

/** Chooses a workbook's sheet, and gives it as the text of a table. */
final class WorkbookReader {
    /** More names would not fit one line. */
    private static final int MOST_LISTED = 10;

    private WorkbookReader() {}

    /** The sheet that the options name, or else the first visible one with a table. */
    static Source sheet(Source source, ReadOptions options, ParsedContent parsed) {
        Workbook workbook = Workbook.of(source);
        if (options.sheet().isPresent()) {
            Sheet sheet = named(workbook.sheets(), options.sheet().get());
            parsed.note("the workbook's sheet " + Texts.quote(sheet.name()) + " is read");
            return text(workbook.read(sheet), parsed);
        }
        List<Sheet> visible =
                workbook.sheets().stream().filter(sheet -> !sheet.hidden()).toList();
        // A sheet of settings has numbers too, so one with a known header comes first.
        for (boolean needsHeader : visible.size() > 1 ? List.of(true, false) : List.of(false)) {
            for (Sheet sheet : visible) {
                Content content = workbook.read(sheet);
                if (TableReader.hasTable(content.text(), options.columns(), needsHeader)) {
                    mention(sheet, workbook.sheets(), parsed);
                    return text(content, parsed);
                }
            }
        }
        throw new InputException(
                "no visible sheet has rows of numbers; put a table in one, below a header such as freq_hz, re, im");
    }

    private static Sheet named(List<Sheet> sheets, String name) {
        Optional<Sheet> found = sheets.stream()
                .filter(sheet -> sheet.name().equalsIgnoreCase(name))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> sheet.name().strip().equalsIgnoreCase(name.strip()))
                        .findFirst());
        return found.orElseThrow(() -> new InputException(
                "there is no sheet " + Texts.quote(name) + "; give --sheet one of " + names(sheets)));
    }

    private static void mention(Sheet chosen, List<Sheet> all, ParsedContent parsed) {
        List<Sheet> others = all.stream().filter(sheet -> !sheet.equals(chosen)).toList();
        String text = "the workbook's sheet " + Texts.quote(chosen.name()) + " is read";
        if (others.isEmpty()) {
            parsed.note(text);
        } else {
            parsed.remark(text + "; --sheet chooses another: " + names(others));
        }
    }

    private static String names(List<Sheet> sheets) {
        return sheets.stream()
                        .limit(MOST_LISTED)
                        .map(sheet -> Texts.quote(sheet.name()))
                        .collect(Collectors.joining(", "))
                + (sheets.size() > MOST_LISTED ? " and " + (sheets.size() - MOST_LISTED) + " more" : "");
    }

    private static Source text(Content content, ParsedContent parsed) {
        if (content.hiddenRows() > 0) {
            parsed.warn(
                    content.text().name(),
                    "the sheet has " + Texts.count(content.hiddenRows(), "hidden row")
                            + "; hidden rows are read too, so delete those that are not wanted");
        }
        return content.text();
    }
}
