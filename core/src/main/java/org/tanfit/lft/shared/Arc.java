package org.tanfit.lft.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.tanfit.expression.CircuitElement;
import org.tanfit.expression.CircuitElement.Quantity;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/**
 * Elements of a circuit that make one feature of its spectrum, such as {@code p(R1,CPE1)} or {@code Wo1}. Any arc can be
 * given a size and a frequency, whatever its elements are, which is how values are found within bounds of twenty decades.
 */
public final class Arc {
    /**
     * The part that an arc plays in a spectrum.
     *
     * @param omega the angular frequency at which its elements have equal impedances
     * @param ohms that impedance
     * @param exponent that of its powers of s
     */
    public record Role(double omega, double ohms, double exponent) {}

    private final List<CircuitPart> elements;
    private final List<Parameter> parameters;
    private final boolean outermost;

    private Arc(List<CircuitPart> elements, List<Parameter> parameters, boolean outermost) {
        this.elements = elements;
        this.parameters = parameters;
        this.outermost = outermost;
    }

    /** The arcs of a circuit that have unknown parameters; none for any other model. */
    public static List<Arc> of(Model model) {
        List<Arc> arcs = new ArrayList<>();
        if (model instanceof Structured structured) {
            structured.circuit().ifPresent(circuit -> collect(circuit, true, model.parameters(), arcs));
        }
        arcs.removeIf(arc -> arc.parameters().isEmpty());
        return arcs;
    }

    /** Of each branch of a parallel, one element belongs to its arc: a resistor if there is one. The rest are further arcs. */
    private static void collect(CircuitPart part, boolean outermost, List<Parameter> parameters, List<Arc> arcs) {
        if (part.element() != null) {
            arcs.add(new Arc(List.of(part), parameters, outermost));
        } else if (!part.parallel()) {
            part.branches().forEach(branch -> collect(branch, outermost, parameters, arcs));
        } else {
            List<CircuitPart> heads = new ArrayList<>();
            for (CircuitPart branch : part.branches()) {
                List<CircuitPart> rest = new ArrayList<>(
                        branch.parallel() || branch.element() != null ? List.of(branch) : branch.branches());
                rest.stream()
                        .filter(member -> member.element() == CircuitElement.R)
                        .findFirst()
                        .or(() -> rest.stream()
                                .filter(member -> member.element() != null)
                                .findFirst())
                        .ifPresent(head -> {
                            heads.add(head);
                            rest.remove(head);
                        });
                rest.forEach(member -> collect(member, false, parameters, arcs));
            }
            arcs.add(new Arc(heads, parameters, outermost));
        }
    }

    /** The numbers of its unknown parameters. */
    public List<Integer> parameters() {
        return elements.stream()
                .flatMap(element -> element.parameters().stream())
                .filter(index -> index != CircuitPart.GIVEN)
                .toList();
    }

    /** Those of them that have the default bounds, which say nothing of their size. */
    public List<Integer> unbounded() {
        List<Integer> found = new ArrayList<>();
        for (CircuitPart element : elements) {
            for (int k = 0; k < element.parameters().size(); k++) {
                int index = element.parameters().get(k);
                Quantity quantity = quantities(element).get(k);
                if (index != CircuitPart.GIVEN
                        && parameters.get(index).min() == quantity.min()
                        && parameters.get(index).max() == quantity.max()) {
                    found.add(index);
                }
            }
        }
        return found;
    }

    /** Its element, if it is a single one in series with all the rest. */
    public Optional<CircuitElement> loneElement() {
        return outermost && elements.size() == 1
                ? Optional.ofNullable(elements.get(0).element())
                : Optional.empty();
    }

    /** Sets its parameters for this role, as far as their bounds allow. */
    public void assign(Role role, double[] theta) {
        for (CircuitPart element : elements) {
            List<Quantity> quantities = quantities(element);
            // The exponent is an element's last parameter, and its bounds bear on the others.
            double exponent = role.exponent;
            for (int k = quantities.size() - 1; k >= 0; k--) {
                int index = element.parameters().get(k);
                if (index == CircuitPart.GIVEN) {
                    continue;
                }
                double value = switch (quantities.get(k)) {
                    case RESISTANCE -> role.ohms;
                    case WARBURG -> role.ohms * Math.sqrt(role.omega / 2);
                    case CAPACITANCE -> 1 / (role.ohms * role.omega);
                    case PSEUDO_CAPACITANCE -> 1 / (role.ohms * Math.pow(role.omega, exponent));
                    case INDUCTANCE -> role.ohms / role.omega;
                    case PSEUDO_INDUCTANCE -> role.ohms / Math.pow(role.omega, exponent);
                    case TIME -> 1 / role.omega;
                    case EXPONENT -> exponent;
                    case RATIO -> 1;
                };
                Parameter parameter = parameters.get(index);
                theta[index] = Math.max(parameter.min(), Math.min(parameter.max(), value));
                exponent = quantities.get(k) == Quantity.EXPONENT ? theta[index] : exponent;
            }
        }
    }

    /** The role that it has at these parameters. What they leave open, as a lone capacitor does, comes from {@code otherwise}. */
    public Role role(double[] theta, Role otherwise) {
        double exponent = value(Quantity.EXPONENT, theta).orElse(otherwise.exponent);
        Optional<Double> ohms = value(Quantity.RESISTANCE, theta);
        Optional<Double> time = value(Quantity.TIME, theta);
        if (time.isPresent()) {
            return new Role(1 / time.get(), ohms.orElse(otherwise.ohms), exponent);
        }
        // The first reactive element has the impedance level * omega^slope.
        return reactance(theta, exponent)
                .map(law -> ohms.map(r -> new Role(Math.pow(r / law.level, 1 / law.slope), r, exponent))
                        .orElse(new Role(otherwise.omega, law.level * Math.pow(otherwise.omega, law.slope), exponent)))
                .filter(role -> role.omega > 0 && role.ohms > 0 && Double.isFinite(role.omega + role.ohms))
                .orElse(new Role(otherwise.omega, ohms.orElse(otherwise.ohms), exponent));
    }

    private record PowerLaw(double level, double slope) {}

    private Optional<PowerLaw> reactance(double[] theta, double exponent) {
        return value(Quantity.PSEUDO_CAPACITANCE, theta)
                .map(q -> new PowerLaw(1 / q, -exponent))
                .or(() -> value(Quantity.CAPACITANCE, theta).map(c -> new PowerLaw(1 / c, -1)))
                .or(() -> value(Quantity.WARBURG, theta).map(a -> new PowerLaw(a * Math.sqrt(2), -0.5)))
                .or(() -> value(Quantity.INDUCTANCE, theta).map(l -> new PowerLaw(l, 1)))
                .or(() -> value(Quantity.PSEUDO_INDUCTANCE, theta).map(l -> new PowerLaw(l, exponent)));
    }

    /** The first unknown parameter of this kind, if it is positive. */
    private Optional<Double> value(Quantity quantity, double[] theta) {
        return elements.stream()
                .filter(element -> quantities(element).contains(quantity))
                .map(element -> element.parameters().get(quantities(element).indexOf(quantity)))
                .filter(index -> index != CircuitPart.GIVEN && theta[index] > 0)
                .map(index -> theta[index])
                .findFirst();
    }

    private static List<Quantity> quantities(CircuitPart element) {
        return Objects.requireNonNull(element.element()).quantities();
    }
}
