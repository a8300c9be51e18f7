package com.example.host;

import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import java.util.Locale;
import org.tanfit.inject.Configuration;
import org.tanfit.inject.TanfitModule;
import org.tanfit.rtim.FrequencyResponse;

/** An application with an injector of its own. It names its solver by id, and compiles against none. */
public final class Main {
    private Main() {}

    private static final class HostModule extends AbstractModule {
        @Override
        protected void configure() {
            binder().requireExplicitBindings();
            install(new TanfitModule(Configuration.installed().withSolver("search").with("search", "effort", "2")));
            bind(SensorCalibration.class);
        }
    }

    public static void main(String[] args) {
        // Guice then calls constructors by reflection, and not through classes that it defines with sun.misc.Unsafe.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        var calibration = Guice.createInjector(new HostModule()).getInstance(SensorCalibration.class);
        // The response of 2/(0.25 s + 1).
        var response = FrequencyResponse.ofOmega(
                new double[] {2, 4, 8}, new double[] {1.6, 1, 0.4}, new double[] {-0.8, -1, -0.8});
        System.out.printf(Locale.ROOT, "tau = %.3f s%n", calibration.timeConstant(response));
    }
}
