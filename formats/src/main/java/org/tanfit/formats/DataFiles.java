package org.tanfit.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.tanfit.formats.instrument.Agilent4294A;
import org.tanfit.formats.instrument.Ivium;
import org.tanfit.formats.instrument.UniversalFile;
import org.tanfit.formats.results.TransientSummary;
import org.tanfit.formats.table.LtSpice;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.TableReader;
import org.tanfit.formats.table.Touchstone;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Trees;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.TimeRecord;
import org.tanfit.rtim.Transient;

/** Reads and writes data files. A format is known by its content. Bad input gives an {@link InputException}. */
public final class DataFiles {
    private DataFiles() {}

    /** Reads an RTIM, tangential samples, a frequency response or a time record. */
    public static DataFile read(Path file, ReadOptions options) {
        return read(Source.of(file), options);
    }

    /** The same from a stream, which is left open; messages call it {@code name}. */
    public static DataFile read(InputStream in, String name, ReadOptions options) {
        return read(Source.of(in, name), options);
    }

    private static DataFile read(Source source, ReadOptions options) {
        var parsed = new ParsedContent();
        try {
            readAnyFormat(source, options, parsed);
            options.columns().select(parsed);
            options.conditions().ifPresent(conditions -> parsed.describeTransient(source.name(), conditions));
            parsed.transientRecord()
                    .filter(record -> record.inputs() > 0 || record.drive() != Transient.Drive.RECORDED)
                    .ifPresent(record -> parsed.remark("taken as " + TransientSummary.conditions(record)));
        } catch (InputException e) {
            throw e.at(source.name());
        }
        return new DataFile(source.name(), parsed);
    }

    private static void readAnyFormat(Source source, ReadOptions options, ParsedContent parsed) {
        source.refuseForeignFormat();
        if (source.isZip()) {
            Source sheet = WorkbookReader.sheet(source, options, parsed);
            try {
                TableReader.read(sheet, options.columns(), options.rateHertz(), parsed);
            } catch (InputException e) {
                throw e.at(sheet.name());
            }
            return;
        }
        if (options.sheet().isPresent()) {
            parsed.warn(source.name(), "--sheet is not used, as this is no workbook");
        }
        boolean named = !options.columns().isEmpty();
        if (MatrixFiles.isMat(source)) {
            parsed.note("format: MAT");
            RtimAssembler.assemble(new MatFile(source)::findIgnoringCase, key -> source.name(), parsed);
        } else if (UniversalFile.recognises(source)) {
            UniversalFile.read(source, options.columns(), parsed);
            return;
        } else if (Ivium.recognises(source)) {
            Ivium.read(source, parsed);
        } else if (DataTreeReader.recognises(source)) {
            DataTreeReader.read(Trees.read(source), options, parsed);
            return;
        } else if (Touchstone.recognises(source, named)) {
            Touchstone.read(source, parsed);
        } else if (LtSpice.recognises(source)) {
            LtSpice.read(source, parsed);
        } else if (!named && Agilent4294A.recognises(source)) {
            Agilent4294A.read(source, parsed);
        } else {
            TableReader.read(source, options.columns(), options.rateHertz(), parsed);
            return;
        }
        if (named) {
            parsed.warn(source.name(), "--columns is not used, as this format fixes the meaning of its numbers");
        }
    }

    /** Reads the square generator {@code xi} of a time record's signals, from an RTIM file or a matrix file. */
    public static SparseMatrix readGenerator(Path file) {
        Source source = Source.of(file);
        SparseMatrix xi;
        if (MatrixFiles.isMat(source)) {
            var variables = new MatFile(source);
            xi = variables.findIgnoringCase("xi").orElseGet(() -> variables.choose(""));
        } else {
            xi = DataTreeReader.recognises(source)
                    ? DataTreeReader.generator(Trees.read(source))
                    : MatrixFiles.read(source, "");
        }
        if (xi.rows() != xi.columns()) {
            throw new InputException(source.name(), "'xi' is " + xi.rows() + " x " + xi.columns() + "; make it square");
        }
        return xi;
    }

    /** Reads a table of numbers, with or without a header. */
    public static Matrix readNumbers(Path file) {
        return TableReader.numbers(Source.of(file));
    }

    /**
     * Writes data with their standard deviations or covariance: a frequency response as CSV (as YAML if its errors are
     * correlated), and samples and RTIMs as YAML.
     */
    public static void write(Data data, Appendable out) throws IOException {
        DataWriter.of(data).write(out);
    }

    /** Writes an experiment with no values. */
    public static void write(Experiment experiment, Appendable out) throws IOException {
        DataWriter.of(experiment).write(out);
    }

    /** Writes a time record as CSV. */
    public static void write(TimeRecord record, Appendable out) throws IOException {
        DataWriter.of(record).write(out);
    }

    /** Writes a transient as CSV, with an empty cell where nothing was measured. Its hold, start and drive are not written. */
    public static void write(Transient record, Appendable out) throws IOException {
        DataWriter.of(record).write(out);
    }

    /** Writes a transient as JSON, with one list for each column, and null where nothing was measured. */
    public static void writeJson(Transient record, Appendable out) throws IOException {
        DataWriter.of(record).writeJson(out);
    }

    /** Writes data as JSON; a frequency response has one list for each column. */
    public static void writeJson(Data data, Appendable out) throws IOException {
        DataWriter.of(data).writeJson(out);
    }

    /** Writes an experiment with no values as JSON. */
    public static void writeJson(Experiment experiment, Appendable out) throws IOException {
        DataWriter.of(experiment).writeJson(out);
    }

    /** Writes a time record as JSON, with one list for each column. */
    public static void writeJson(TimeRecord record, Appendable out) throws IOException {
        DataWriter.of(record).writeJson(out);
    }
}
