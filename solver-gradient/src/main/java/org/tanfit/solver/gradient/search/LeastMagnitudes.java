package org.tanfit.solver.gradient.search;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.MagnitudeCurve;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.shared.NetworkConversion;

/** For a probe, the least size that was measured of its entry of H; 0 if the data do not show it. Safe to share. */
final class LeastMagnitudes implements ToDoubleFunction<Probe> {
    private record Entry(int output, int input) {}

    private final Problem problem;
    private final Model base;
    private final Map<Entry, Double> least = new HashMap<>();
    private boolean read;

    /** The probes are those of the base, which is the model of any one data set. */
    LeastMagnitudes(Problem problem, Model base) {
        this.problem = problem;
        this.base = base;
    }

    /** The data are read on first use, which a small model never comes to. */
    @Override
    public synchronized double applyAsDouble(Probe probe) {
        if (!read) {
            Blocks.of(problem).curves().stream()
                    .flatMap(curve -> curve.samples().stream())
                    .forEach(sample -> note(sample.probe(), sample.value().abs()));
            Blocks.of(problem).list().forEach(this::noteMagnitudes);
            read = true;
        }
        return least.getOrDefault(entry(probe), 0.0);
    }

    private void noteMagnitudes(ResidualBlock block) {
        if (NetworkConversion.of(base, block.data().experiment()).isEmpty()) {
            for (MagnitudeCurve curve : MagnitudeCurve.of(block)) {
                Probe probe = curve.probes().get(0);
                for (double size : curve.select(block.data().values())) {
                    note(probe, size);
                }
            }
        }
    }

    private void note(Probe probe, double size) {
        least.merge(entry(probe), size, Math::min);
    }

    private Entry entry(Probe probe) {
        return new Entry(probe.output() % base.outputs(), probe.input());
    }
}
