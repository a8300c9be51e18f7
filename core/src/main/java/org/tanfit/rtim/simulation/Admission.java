package org.tanfit.rtim.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.time.Dynamics;
import org.tanfit.lft.time.SignalPath;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Drive;
import org.tanfit.rtim.Transient.Start;

/** Refuses a model and a record that have no response together, each time with an {@link InputException}. */
final class Admission {
    private Admission() {}

    /** The dynamics of a model that suits the record. */
    static Dynamics of(Model model, Transient record) {
        if (!model.isReal()) {
            throw new InputException("the model has complex coefficients, so it has no real response in time; write"
                    + " it without j, or fit a frequency response");
        }
        if (!(model instanceof Structured structured)) {
            throw new InputException(
                    "a transient needs the model's equations; make the model with ModelBuilder, or read it from a file");
        }
        Dynamics dynamics = structured.dynamics();
        requireSignals(model, dynamics, record);
        boolean ownStart = record.start() == Start.FREE || (record.start() == Start.REST && dynamics.hasInitialState());
        if (ownStart && dynamics.delaysOutputs()) {
            throw new InputException("a delayed output shows the state before the record began, which a start does not"
                    + " give; move the delay to input_delay, or start from rest or --initial steady");
        }
        for (SignalPath path : dynamics.paths()) {
            path.irrationalTerm().ifPresent(term -> {
                if (ownStart) {
                    throw new InputException(
                            "'" + term.text() + "' remembers all its past, so no initial state describes"
                                    + " it; start the record at rest, or use --initial steady");
                }
                if (isReadAtDose(record)) {
                    throw new InputException("the response of '" + term.text() + "' may be infinite at the instant of a"
                            + " dose; leave the output empty in such a row");
                }
            });
        }
        if (record.drive() == Drive.NONE && !ownStart) {
            throw new InputException(
                    "with no input and no initial state nothing moves; give the model an initial_state,"
                            + " or use --initial free or --input impulse");
        }
        return dynamics;
    }

    private static void requireSignals(Model model, Dynamics dynamics, Transient record) {
        if (record.outputs() > 0 && record.outputs() != model.outputs()) {
            throw new InputException("the record has " + count(record.outputs(), "output") + ", but the model has "
                    + model.outputs() + "; give a column for each of the model's, left empty if it was not measured");
        }
        if (record.drive() == Drive.RECORDED && record.inputs() == 0) {
            throw new InputException(
                    "the record has no input; add a column u or dose, or say what drove the system with"
                            + " --input step, impulse or none");
        }
        if (record.drive() != Drive.NONE && !dynamics.hasInput()) {
            throw new InputException("the model has no input; give it an input matrix, or use --input none");
        }
        if (record.drive() == Drive.RECORDED && record.inputs() != model.inputs()) {
            throw new InputException("the record has " + count(record.inputs(), "input") + ", but the model has "
                    + model.inputs() + "; give a column of values or doses for each of the model's");
        }
        if ((record.drive() == Drive.STEP || record.drive() == Drive.IMPULSE) && model.inputs() > 1) {
            throw new InputException("--input drives a single input, but the model has " + model.inputs()
                    + "; give the record a column for each");
        }
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private static boolean isReadAtDose(Transient record) {
        double[][] doses =
                IntStream.range(0, record.inputs()).mapToObj(record::doses).toArray(double[][]::new);
        double[][] outputs =
                IntStream.range(0, record.outputs()).mapToObj(record::output).toArray(double[][]::new);
        double latest = record.drive() == Drive.IMPULSE ? 0 : Double.NaN;
        for (int row : record.rowsByTime()) {
            latest = Arrays.stream(doses).anyMatch(dose -> dose[row] != 0) ? record.time(row) : latest;
            if (record.time(row) == latest
                    && (outputs.length == 0 || Arrays.stream(outputs).anyMatch(y -> !Double.isNaN(y[row])))) {
                return true;
            }
        }
        return false;
    }

    /** Refuses an output that holds this derivative of an input, unless the input has it. */
    static void requireDerivative(int order, int input, Transient record, Stimulus stimulus) {
        if (order == 0 || !stimulus.drives(input)) {
            return;
        }
        double[] values = stimulus.values[input];
        boolean continuous = stimulus.recorded
                && record.hold() == Transient.Hold.LINEAR
                && IntStream.range(0, values.length)
                        .allMatch(k -> stimulus.doses[input][k] == 0
                                && (k == 0 || stimulus.times[k] > stimulus.times[k - 1] || values[k] == values[k - 1]));
        if (order > 1 || !continuous) {
            throw derivative(input, order == 1 ? ", or use --hold linear with an input that does not jump" : "");
        }
    }

    static InputException derivative(int input, String otherCure) {
        return new InputException(
                "the model's output holds a derivative of input " + (input + 1) + ", which is infinite"
                        + " where a held input breaks; remove the term that grows with s (such as an inductor in series) or give"
                        + " it a pole" + otherCure);
    }
}
