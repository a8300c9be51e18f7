package org.tanfit.analysis.identifiability;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/**
 * A model whose test of well-posedness is switched off, so that one which is ill-posed somewhere within its bounds can
 * be searched where it is defined. Every other method, the default ones too, is forwarded.
 */
record UncheckedModel(Model model) implements Model {
    @Override
    public List<Parameter> parameters() {
        return model.parameters();
    }

    @Override
    public List<Parameter> fixed() {
        return model.fixed();
    }

    @Override
    public List<String> names() {
        return model.names();
    }

    @Override
    public int inputs() {
        return model.inputs();
    }

    @Override
    public int outputs() {
        return model.outputs();
    }

    @Override
    public int order() {
        return model.order();
    }

    @Override
    public boolean isImpedance() {
        return model.isImpedance();
    }

    @Override
    public Model fix(String name, double value) {
        return new UncheckedModel(model.fix(name, value));
    }

    @Override
    public Lft lft() {
        return model.lft();
    }

    @Override
    public boolean isLft() {
        return model.isLft();
    }

    @Override
    public boolean isRational() {
        return model.isRational();
    }

    @Override
    public boolean isReal() {
        return model.isReal();
    }

    @Override
    public Map<String, Evaluator> derived() {
        return model.derived();
    }

    @Override
    public List<Evaluator> ordered() {
        return model.ordered();
    }

    @Override
    public List<String> warnings() {
        return model.warnings();
    }

    @Override
    public List<String> notes() {
        return model.notes();
    }

    @Override
    public void requireWellPosed() {
        // The check reports it as a failed condition instead.
    }

    @Override
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return model.prepare(probes, algebra);
    }

    @Override
    public double[] theta(Map<String, Double> values) {
        return model.theta(values);
    }
}
