package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A heading is read whole or refused, and the option that a refusal offers gives the true values. */
class CuresTest {
    private static final Pattern OPTION = Pattern.compile("\\w+=[-+\\w(][^\\s;]*[\\w)]|\\w+=\\w");

    private static String table(String header, String row) {
        return header + "\n" + row + "\n";
    }

    /** The options in the refusal of a text. */
    private static List<String> offered(String text, String columns) {
        Throwable refusal = catchThrowable(() -> read(text, columns));
        assertThat(refusal).hasMessageContaining("--columns");
        return OPTION.matcher(refusal.getMessage())
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** In each row the response is -10j at 100 Hz. */
    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            f/Hz;Magnitude (dB re 1 m/N);Phase (deg)               @ 100;20;-90
            f/Hz;Magnitude [dB ref. 1 (m/s²)/N];Phase (deg)        @ 100;20;-90
            f/Hz;Level dB re 10 V;Phase (deg)                      @ 100;0;-90
            f/Hz;Magnitude (dB re 1 mV);Phase (deg)                @ 100;80;-90
            f/Hz;SPL (dB re 10 µPa);Phase (deg)                    @ 100;120;-90
            f/Hz;Magnitude (dB re 1e-6 m/s2);Phase (deg)           @ 100;140;-90
            f/Hz;Magnitude (dBµV);Phase (deg)                      @ 100;140;-90
            f/Hz;Magnitude (mV rms);Phase (deg)                    @ 100;10000;-90
            f/Hz;Magnitude dB (mV);Phase (gon)                     @ 100;80;-100
            f/Hz;Magnitude ((m/s^2)/N);Phase (deg)                 @ 100;10;-90
            f/Hz;Real [kg^-1];Imag [kg^-1]                         @ 100;0;-10
            f/Hz;Z' Ohm cm²;Z'' Ohm cm²                            @ 100;0;-10
            f/Hz;Half cell exp Re;Half cell exp Im                 @ 100;0;-10
            f/Hz;RL filter gain (dB);RL filter phase (deg)         @ 100;20;-90
            Freq [kHz];re(S(2,1)) [];im(S(2,1)) []                 @ 0.1;0;-10
            f/Hz;20*log10(|H|) (dB);Phase (deg)                    @ 100;20;-90
            f/Hz;Power gain (dB);Phase shift (deg)                 @ 100;20;-90
            f/Hz;Magnitude (m/s^2/N);Phase (cycles)                @ 100;10;-0.25
            f/Hz;Magnitude;Phase/π                                 @ 100;10;-0.5
            f/Hz;Magnitude;Phase (mrad)                            @ 100;10;-1570.7963267948966
            frequency (hz);z' (ω);z'' (ω)                          @ １００．０;0;－１０
            f/Hz;Impedance (O);Angle (°)                           @ 100;10;-90
            Frequency(Hz);|Z|(Ohm)-data;|Z|(Ohm)-mem;theta-z(deg)-data;theta-z(deg)-mem @ 100;10;7;-90;7
            CH1 Frequency (Hz);Channel 1: R (Ohm);Channel 1: X (Ohm) @ 100;0;-10
            Frequency (Hz, log scale);Measured magnitude;Unwrapped phase (deg) @ 100;10;-450
            f/Hz;log f;|Z|;log|Z|;Phase (deg)                      @ 100;2;10;1;-90
            f/Hz;Z' (Ohm cm²);Z'' (Ohm cm²);Z' error;Z'' error     @ 100;0;-10;1;1
            f/Hz;R/Ohm;Re(Z)/Ohm;-Im(Z)/Ohm                        @ 100;3000;0;10
            f/Hz;R/Ohm;-Im(Z)/Ohm;|Z|/Ohm;Phase(Z)/deg             @ 100;3000;10;10;-90
            """)
    void readsAHeadingWhole(String header, String row) {
        DataFile file = read(table(header, row));
        assertRows(file, 100, 0, -10);
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"f/Hz;|Y| (mS);Phase Z (deg)", "f/Hz;Re(Z)/kOhm;Im(Y)/mS"})
    void offersNoCureThatPairsAnImpedanceWithAnAdmittance(String header) {
        assertThatThrownBy(() -> read(table(header, "10;2;-30")))
                .hasMessageContaining("of the admittance")
                .hasMessageNotContaining("--columns");
    }

    /** The third column says which of the offered options has its condition met, and the last how many there are. */
    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            f/Hz;Attenuation (dB);Phase (deg)                @ 100;-20;-90      @ 0 @ 1
            f/Hz;Return Loss (dB);Phase (deg)                @ 100;-20;-90      @ 0 @ 1
            f/Hz;Dämpfung (dB);Phase lag (deg)               @ 100;-20;90       @ 0 @ 1
            n;Phase lag (deg);Amplitude (m/N);f/kHz          @ 1;90;10;0.1      @ 0 @ 1
            f/Hz;mag;Phase lag                               @ 100;10;90        @ 0 @ 2
            f/Hz;mag;Phase delay (mrad)                      @ 100;10;1570.7963267948966 @ 0 @ 1
            log(f/Hz);re;im                                  @ 2;0;-10          @ 0 @ 1
            log10(Freq/kHz);lg|Z|/kOhm;-Phase/deg            @ -1;-2;90         @ 0 @ 1
            ln f (Hz);re;im                                  @ 4.605170185988092;0;-10 @ 0 @ 1
            f (10^3 Hz);Z' (10⁻³ Ohm);-Z'' (10⁻³ Ohm)        @ 0.1;0;10000      @ 0 @ 1
            f/Hz;Z' / 10^3 Ohm;Z'' / 10^3 Ohm                @ 100;0;-0.01      @ 0 @ 1
            f/Hz;Z'/1000 (Ohm);Z''/1000 (Ohm)                @ 100;0;-0.01      @ 0 @ 1
            f/Hz;Re (x1e-3 m/N);Im (x1e-3 m/N)               @ 100;0;-10000     @ 0 @ 1
            f/Hz;Z' (x1000);Z'' (x1000)                      @ 100;0;-0.01      @ 0 @ 2
            f/Hz;Re*1000;Im*1000                             @ 100;0;-10000     @ 1 @ 2
            f/Hz;|H|²;Phase (deg)                            @ 100;100;-90      @ 0 @ 1
            f/Hz;Magnitude squared;Phase (deg)               @ 100;100;-90      @ 0 @ 1
            f/Hz;Magnitude (V^2);Phase (deg)                 @ 100;100;-90      @ 0 @ 1
            f/Hz;1/|Z|;Phase (deg)                           @ 100;0.1;-90      @ 0 @ 1
            f/Hz;Inverse magnitude;Inverse phase (deg)       @ 100;0.1;90       @ 0 @ 1
            f/Hz;Magnitude (%);Phase (deg)                   @ 100;1000;-90     @ 0 @ 1
            f/Hz;Gain (0.1 dB);Phase (deg/10)                @ 100;200;-900     @ 0 @ 1
            f/Hz;Z' (Ohm);Z''*(-1) (Ohm)                     @ 100;0;10         @ 0 @ 1
            f_hz;mag;phaselag_deg                            @ 100;10;90        @ 0 @ 1
            f/Hz;Magnitude (Np);Phase (deg)                  @ 100;2.302585092994046;-90 @ 0 @ 1
            f/Hz;Magnitude (dBm);Phase (deg)                 @ 100;20;-90       @ 0 @ 1
            f/Hz;20log|H|;Phase (deg)                        @ 100;20;-90       @ 0 @ 1
            f/Hz;10*log10(|H|) (dB);Phase (deg)              @ 100;10;-90       @ 0 @ 1
            f/Hz;Log Mag;Phase (deg)                         @ 100;1;-90        @ 0 @ 2
            f/Hz;Re conj(Z);Im conj(Z)                       @ 100;0;10         @ 0 @ 1
            f;gain;phase                                     @ 100;10;-90       @ 0 @ 3
            F_HZ;RE_MOHM;NEG_IM_MOHM                         @ 100;0;10000      @ 1 @ 2
            f/Hz;re/kOhm;im/kÙ                               @ 100;0;-0.01      @ 1 @ 4
            Re;Im;Stimulus (kHz)                             @ 0;-10;0.1        @ 0 @ 1
            f/Hz;re;im;f/Hz;re;im                            @ 7;1;1;100;0;-10  @ 1 @ 2
            f1/Hz;re1;im1;f2/Hz;re2;im2                      @ 7;1;1;100;0;-10  @ 1 @ 2
            f/Hz;a mag;a phase (deg);b mag;b phase lag (deg) @ 100;1;1;10;90    @ 1 @ 2
            """)
    void offersTheOptionThatReadsIt(String header, String row, int right, int count) {
        List<String> options = offered(table(header, row), "");
        assertThat(options).hasSize(count);
        options.forEach(option ->
                assertThat(read(table(header, row), option).hasValues()).isTrue());
        DataFile cured = read(table(header, row), options.get(right));
        assertRows(cured, 100, 0, -10);
        assertThat(cured.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "f/Hz;mag;Phase margin (deg)",
                "f/Hz;mag;Phase + 180 (deg)",
                "f/Hz;mag;90-Phase (deg)",
                "f/Hz;mag;|Phase| (deg)",
                "f/Hz;Y'/w;Y''/w",
                "f - f0 (Hz);re;im",
                "f/Hz;mag;Phase delay (s)",
                "f/Hz;mag;Loss angle (deg)",
                "f/Hz;Magnitude error (dB);Phase error (deg)",
                "f/Hz;Normalized magnitude (dB);Phase (deg)",
                "f/Hz;Magnitude (dB re max);Phase (deg)",
                "f/Hz;Re(1/H);Im(1/H)",
                "Frequency offset (Hz);re;im",
                "sqrt(f) (Hz);re;im"
            })
    void offersNoOptionWhereNoneIsRight(String header) {
        assertThat(offered(table(header, "2;3;4"), "")).isEmpty();
    }

    @Test
    void leavesAnUnknownFactorToTheUser() {
        assertThat(offered(table("f/Hz;Re(Z/Z0);Im(Z/Z0)", "2;3;4"), "")).containsExactly("re=2*FACTOR,im=3*FACTOR");
    }

    @Test
    void leavesARecordsOwnUnitsAlone() {
        assertThat(read(table("time (s);input (%);output (%);Phase1", "2;3;4;5"))
                        .record()
                        .orElseThrow()
                        .input(0))
                .containsExactly(3);
    }

    @Test
    void keepsWhatTheUserGave() {
        String text = table("x;Attenuation (dB);Phase (deg)", "0.1;-20;-90");
        assertRows(read(text, offered(text, "freq_hz=1*1e3").get(0)), 100, 0, -10);
    }

    @Test
    void numbersOnlyColumnsThatCanBeMeant() {
        assertThat(offered("5 -1 1000\n7 -4 100\n20 -3 10\n21 -1 1\n", ""))
                .containsExactly("freq_hz=3,re=1,im=2", "freq_hz=3,mag=1,phase_deg=2");
        assertThat(offered("1 1000 0 5 -1\n2 100 0 7 -4\n3 10 0 20 -3\n", ""))
                .containsExactly("freq_hz=2,re=N,im=N", "freq_hz=2,mag=N,phase_deg=N");
        assertThat(offered(table("Period (s);re;im", "2;3;4"), "")).containsExactly("freq_hz=N");
    }

    @Test
    void reversesTheSignOfThisFilesColumn() {
        String text = table("n;-Z''/kOhm;Z'/kOhm;f/Hz", "1;4;3;2");
        assertRows(read(text, read(text).conjugatingColumns().orElseThrow()), 2, 3000, 4000);
    }

    @Test
    void warnsOfAWordThatItDoesNotKnow() {
        assertThat(read(table("f/Hz;Woofer (dB);Phase (deg)", "2;3;4")).warnings())
                .singleElement()
                .asString()
                .contains("'woofer' is not understood");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            f/Hz;|Z|/Ohm;Phase (deg)       @ re=3,im=2           @ is in deg
            f/Hz;Gain (dB);B               @ re=2,im=3           @ is in dB
            f/Hz;A (Ohm);B (Ohm)           @ mag=2,phase_deg=3   @ is in Ohm
            Stimulus (kHz);re;im           @ freq_hz=1           @ is in kHz
            f/Hz;mag;Phase lag (deg)       @ mag=2,phase_deg=3   @ is a lag
            """)
    void warnsWhenTheOptionContradictsAHeading(String header, String columns, String warning) {
        assertThat(read(table(header, "2;3;4"), columns).warnings()).anyMatch(text -> text.contains(warning));
    }

    @Test
    void refusesAFunctionOutsideItsDomain() {
        assertRefused(() -> read("f_hz,a,phase_deg\n1,-1,0\n", "mag=sqrt(2)"), "data:2", "not finite");
    }
}
