package org.tanfit.lft;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.tanfit.linalg.Complex;

/** The text of a random rational expression in s, a, b and c, and its value by plain complex arithmetic. */
record RandomExpression(String text, Function<Map<String, Complex>, Complex> value) {
    static RandomExpression of(Random random, int depth, boolean withS) {
        if (depth == 0) {
            List<String> names = withS ? List.of("a", "b", "c", "s", "s") : List.of("a", "b", "c");
            String name = names.get(random.nextInt(names.size()));
            double factor = 0.5 + random.nextDouble();
            return new RandomExpression(
                    "(" + factor + "*" + name + ")",
                    at -> Objects.requireNonNull(at.get(name)).times(factor));
        }
        RandomExpression x = of(random, depth - 1, withS);
        RandomExpression y = of(random, random.nextInt(depth), withS);
        return switch (random.nextInt(6)) {
            case 0 -> x.with("+", y, Complex::plus);
            case 1 -> x.with("-", y, Complex::minus);
            case 2 -> x.with("*", y, Complex::times);
            case 3 -> x.with("/", y, Complex::over);
            case 4 ->
                x.with(
                        "/",
                        y.with("+", new RandomExpression("3", at -> new Complex(3, 0)), Complex::plus),
                        Complex::over);
            default -> new RandomExpression("(" + x.text + "^2)", x.value.andThen(z -> z.times(z)));
        };
    }

    private RandomExpression with(
            String operator, RandomExpression other, BiFunction<Complex, Complex, Complex> operation) {
        return new RandomExpression(
                "(" + text + operator + other.text + ")",
                at -> operation.apply(value.apply(at), other.value.apply(at)));
    }
}
