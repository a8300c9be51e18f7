package org.tanfit.formats.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.analysis.Interval;

class DigitsTest {
    @ParameterizedTest
    @CsvSource({
        "29.1337, 0.0412, 29.134, 0.041",
        "29.1337, 0.0996, 29.13, 0.10",
        "8622.1, 312, 8620, 310",
        "1.04321e-5, 3.1e-9, 1.04321e-5, 0.00031e-5",
        "-3.3e12, 4.5e10, -3.300e12, 0.045e12",
        "0.002, 0.5, 0.002, 0.50",
        "0, 2e-7, 0, 2.0e-7",
        "0.0010001, 2.6e-6, 0.0010001, 0.0000026",
        "5, 3.2e-13, 5.000000000, 3.2e-13",
        "3.14159265, NaN, 3.14159, ''"
    })
    void digitsFollowTheError(double value, double error, String shownValue, String shownError) {
        Digits digits = Digits.of(value, error);
        assertThat(digits.format(value)).isEqualTo(shownValue);
        assertThat(digits.error(error)).isEqualTo(shownError);
    }

    @Test
    void theEndsOfALopsidedIntervalHaveTheirOwnDigits() {
        Digits digits = Digits.of(3e-9, 2e-9);
        assertThat(digits.format(6.44e-11)).isEqualTo("6.4e-11");
        assertThat(digits.format(1.234e-5)).isEqualTo("1.2e-5");
    }

    @Test
    void anEnclosureIsRoundedOutward() {
        assertThat(Digits.enclosure(new Interval(1.239e-9, 4561))).isEqualTo("1.23e-9 to 4570");
        assertThat(Digits.enclosure(new Interval(-1.231, -0.001239))).isEqualTo("-1.24 to -0.00123");
    }

    @Test
    void jsonHasNoNumberThatIsNotFinite() {
        assertThat(Json.line(List.of(
                        Double.NaN, new double[] {1, Double.NEGATIVE_INFINITY}, OptionalDouble.empty(), 2L, "a\"")))
                .isEqualTo("[null,[1.0,null],null,2,\"a\\\"\"]\n");
    }

    @Test
    void aNegativeNumberStaysANumberInCsv() {
        assertThat(Csv.row(List.of(-1.5e-9, "-1", " =x", "@a", Double.NaN))).isEqualTo("-1.5e-9,'-1,' =x,'@a,\n");
    }
}
