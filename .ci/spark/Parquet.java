import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Converts between CSV and Parquet with Parquet's own library, which starts far sooner than Spark. */
final class Parquet {
    private static final MessageType SPECTRA = MessageTypeParser.parseMessageType("message spectra {"
            + " required binary id (STRING); required double freq_hz; required double re; required double im; }");

    /** {@code write SPECTRA.csv FILE}, or {@code read FILE...}, which prints CSV. */
    public static void main(String[] args) throws IOException {
        if (args[0].equals("write")) {
            write(Path.of(args[1]), Path.of(args[2]));
        } else {
            print(List.of(args).subList(1, args.length));
        }
    }

    private static void write(Path csv, Path file) throws IOException {
        try (var writer = ExampleParquetWriter.builder(new LocalOutputFile(file))
                        .withType(SPECTRA)
                        .build();
                Stream<String> lines = Files.lines(csv)) {
            for (String line : (Iterable<String>) lines.skip(1)::iterator) {
                String[] cells = line.split(",");
                Group row = new SimpleGroup(SPECTRA).append("id", cells[0]);
                IntStream.range(1, cells.length).forEach(k -> row.add(k, Double.parseDouble(cells[k])));
                writer.write(row);
            }
        }
    }

    private static void print(List<String> files) throws IOException {
        boolean headed = false;
        for (String file : files) {
            try (var reader = ParquetReader.builder(new GroupReadSupport(), new org.apache.hadoop.fs.Path(file))
                    .build()) {
                for (Group row = reader.read(); row != null; row = reader.read()) {
                    if (!headed) {
                        printLine(row.getType().getFields().stream().map(field -> field.getName()));
                        headed = true;
                    }
                    printLine(cells(row));
                }
            }
        }
    }

    private static Stream<String> cells(Group row) {
        return IntStream.range(0, row.getType().getFieldCount())
                .mapToObj(k -> row.getFieldRepetitionCount(k) == 0 ? "" : row.getValueToString(k, 0));
    }

    private static void printLine(Stream<String> cells) {
        System.out.println(
                cells.map(cell -> '"' + cell.replace("\"", "\"\"") + '"').collect(Collectors.joining(",")));
    }
}
