package org.tanfit.analysis.identifiability;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tanfit.lft.Model;

class UncheckedModelTest {
    /** The compiler does not notice a default method that is not forwarded. */
    @Test
    void overridesEveryMethodOfModel() {
        assertThat(Arrays.stream(Model.class.getMethods()).filter(method -> !Modifier.isStatic(method.getModifiers())))
                .isNotEmpty()
                .allSatisfy(method -> assertThat(UncheckedModel.class
                                .getMethod(method.getName(), method.getParameterTypes())
                                .getDeclaringClass())
                        .as(method.getName())
                        .isEqualTo(UncheckedModel.class));
    }
}
