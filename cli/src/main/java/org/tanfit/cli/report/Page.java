package org.tanfit.cli.report;

import java.util.List;

/** An HTML page that loads nothing and runs nothing. All text goes through {@link Svg#escape}. */
public final class Page {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 920px;
              margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; print-color-adjust: exact }
            h1 { font-size: 1.5em; margin-bottom: .3em }
            h2 { font-size: 1.15em; margin-top: 1.6em; border-bottom: 1px solid #ccc }
            h1, h2, h3 { break-after: avoid }
            .warning { border-left: 4px solid #d55e00; background: #fdf3ec; padding: .3em .7em; margin: .4em 0 }
            .scroll { overflow-x: auto; margin: .8em 0 }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
            th, td { text-align: left; padding: .2em 1.1em .2em 0; border-bottom: 1px solid #e4e4e4 }
            th { border-color: #888 }
            tr, figure { break-inside: avoid }
            figure { margin: 1.2em 0 }
            figcaption, footer, .legend { font-size: .87em; color: #444 }
            .legend span { margin-right: 1.3em; display: inline-block }
            .legend svg { vertical-align: middle; margin-right: .3em }
            .charts { display: flex; flex-wrap: wrap }
            .charts svg { flex: none; max-width: 100%; height: auto }
            footer { margin-top: 2.5em; border-top: 1px solid #ccc }
            pre { white-space: pre-wrap }
            @media print { body { margin: 0; padding: 0; max-width: none; width: 920px; zoom: .74 } .scroll { overflow: visible } }
            """;

    private final String title;
    private final StringBuilder body = new StringBuilder();

    Page(String title) {
        this.title = title;
        element("h1", title);
    }

    void heading(String text) {
        element("h2", text);
    }

    void paragraph(String text) {
        element("p", text);
    }

    void warnings(List<String> warnings) {
        warnings.forEach(text -> body.append("<p class=\"warning\">Warning: " + Svg.escape(text) + "</p>\n"));
    }

    void table(TextTable table) {
        List<List<String>> rows = table.rows();
        body.append("<div class=\"scroll\"><table>\n<thead>");
        row("th", rows.get(0));
        body.append("</thead>\n");
        rows.stream().skip(1).forEach(cells -> row("td", cells));
        body.append("</table></div>\n");
    }

    private void row(String tag, List<String> cells) {
        body.append("<tr>");
        cells.forEach(cell -> body.append("<" + tag + ">" + Svg.escape(cell) + "</" + tag + ">"));
        body.append("</tr>\n");
    }

    /** Charts side by side, with one legend. */
    void figure(String caption, List<Chart> charts) {
        StringBuilder legend = new StringBuilder();
        charts.stream().flatMap(Chart::legend).distinct().forEach(legend::append);
        figure(caption, charts.stream().map(Chart::svg).toList(), legend.toString());
    }

    void figure(String caption, List<String> drawings, String legend) {
        body.append("<figure><div class=\"charts\">\n" + String.join("\n", drawings) + "\n</div>\n");
        body.append("<div class=\"legend\">" + legend + "</div>\n");
        element("figcaption", caption);
        body.append("</figure>\n");
    }

    private void element(String tag, String text) {
        body.append("<" + tag + ">" + Svg.escape(text) + "</" + tag + ">\n");
    }

    /** The whole page, with the command and the version that made it. */
    public String html(String command, String version) {
        return """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                """ + "<title>" + Svg.escape(title) + "</title>\n<style>\n" + STYLE + "</style>\n</head>\n<body>\n"
                + body
                + "<footer><p>Made by tanfit " + Svg.escape(version) + " with:</p><pre>" + Svg.escape(command)
                + "</pre></footer>\n</body>\n</html>\n";
    }
}
