package org.tanfit.analysis;

import java.util.List;
import java.util.function.Supplier;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/** A model that is ill-posed somewhere within its bounds, let through to be searched where it is defined. */
record Unguarded(Model model) implements Model {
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
        return new Unguarded(model.fix(name, value));
    }

    @Override
    public Lft lft() {
        return model.lft();
    }

    @Override
    public void requireWellPosed() {
        // The check reports it as a failed condition instead.
    }

    @Override
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return model.prepare(probes, algebra);
    }
}
