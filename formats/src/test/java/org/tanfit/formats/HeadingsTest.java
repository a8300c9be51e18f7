package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/** Headings, units and signs are understood where they are stated, and never guessed. */
class HeadingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            Freq/kHz;Z'/Ohm;Z''/Ohm                                    @ 2000 @ 3     @ 4
            Frequency (Hz);Z' (Ω);-Z'' (Ω)                             @ 2    @ 3     @ -4
            f [MHz];Z′ [kΩ];−Z″ [kΩ]                                   @ 2e6  @ 3000  @ -4000
            f (mHz);Z' (mOhm);- Z" (mOhm)                              @ 2e-3 @ 0.003 @ -0.004
            FREQ/KHZ;RE(Z)/KOHM;-IM(Z)/KOHM                            @ 2000 @ 3000  @ -4000
            Frequency (Hz);Zre (ohms);Zim (ohms)                       @ 2    @ 3     @ 4
            freq_hz;z_real_kohm;neg_z_imag_kohm                        @ 2    @ 3000  @ -4000
            FreqHz;ReZ;minusImZ                                        @ 2    @ 3     @ -4
            frequencyHz;realPart;imagPart                              @ 2    @ 3     @ 4
            Frequency in GHz;Real part;Imaginary part                  @ 2e9  @ 3     @ 4
            Freq(Hz);S21(REAL);S21(IMAG)                               @ 2    @ 3     @ 4
            freq[Hz];re:Trc1_S11;im:Trc1_S11                           @ 2    @ 3     @ 4
            Frequency/Hz;impedance R/Ohm;impedance I/Ohm               @ 2    @ 3     @ 4
            Frequency (Hz);R (Ohm);X (Ohm)                             @ 2    @ 3     @ 4
            Frequency (Hz);Impedance' (Ohms);Impedance'' (Ohms)        @ 2    @ 3     @ 4
            Frequency (Hz);Trace 1: Impedance: Real (Ω);Trace 1: Impedance: Imaginary (Ω) @ 2 @ 3 @ 4
            f (Hz);Z' (kOhm cm²);-Z'' (kOhm cm²)                       @ 2    @ 3000  @ -4000
            f (Hz);Re H(f) [mm/N];Im H(f) [mm/N]                       @ 2    @ 3     @ 4
            f/Hz;Re(Y)/mS;Im(Y)/mS                                     @ 2    @ 0.003 @ 0.004
            f/Hz;Re/(kOhm);Im/(kOhm)                                   @ 2    @ 3000  @ 4000
            Frequency, kHz;Re Z, kOhm;-Im Z, kOhm                      @ 2000 @ 3000  @ -4000
            freq_k_hz;Re (k Ohm);Im (kilo-ohm)                         @ 2000 @ 3000  @ 4000
            f/Hz;Re[Z];Im[-Z]                                          @ 2    @ 3     @ -4
            speed_freq_rpm;re;im                                       @ 0.03333333333333333 @ 3 @ 4
            omega;re;im                                                @ 0.3183098861837907 @ 3 @ 4
            ω (rad/s);Re;Im                                            @ 0.3183098861837907 @ 3 @ 4
            Frequency (rad/sec);Re;Im                                  @ 0.3183098861837907 @ 3 @ 4
            w_rad_s;re;im                                              @ 0.3183098861837907 @ 3 @ 4
            """)
    void readsRealAndImaginaryParts(String header, double hertz, double re, double im) {
        assertRows(read(header + "\n2;3;4\n"), hertz, re, im);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            freq_hz,mag,phase_deg                      @ 20    @ 90
            freq_hz,mag_db,phase_deg                   @ 10    @ 90
            freq_hz,mag,phase_rad                      @ 20    @ 5156.620156177409
            Freq (Hz),|Z| (kOhm),-Phase (°)            @ 20000 @ -90
            Freq/Hz,Z/ohm,Phase/deg                    @ 20    @ 90
            Freq(Hz),S21(DB),S21(DEG)                  @ 10    @ 90
            Frequency (Hz),Gain (dB),Phase (degrees)   @ 10    @ 90
            f/Hz,Zmod/ohm,Zphz/deg                     @ 20    @ 90
            Frequency(Hz),CH1 Amplitude(dB),CH1 Phase(Deg) @ 10 @ 90
            Freq [Hz],Log Mag [dB],Angle [deg]         @ 10    @ 90
            """)
    void readsMagnitudesAndPhases(String header, double size, double degrees) {
        double angle = Math.toRadians(degrees);
        assertRows(read(header + "\n2,20,90\n"), 2, size * Math.cos(angle), size * Math.sin(angle));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Freq,Z',Z''\nkHz,kOhm,kOhm\n2,3,4",
                "Freq Z' Z''\n[kHz] [kOhm] [kOhm]\n2 3 4",
                "n Freq Z' Z''\n kHz kOhm kOhm\n1 2 3 4",
                "Freq (kHz) Z' (kOhm) Z'' (kOhm)\n2 3 4",
                "Freq / kHz  Re Z / kOhm  Im Z / kOhm\n2 3 4",
                "Frequency\tZre\tZim\nkHz\tkΩ\tkΩ\n\tcell a\tcell a\n2\t3\t4",
                "# frequency in kHz, impedance in kOhm\nfreq,re,im\n2,3,4",
                "# Units: kHz, kOhm, kOhm\n# Start frequency (Hz): 10\nfreq,re,im\n2,3,4",
                "freq,re,im\n# units: kHz kOhm kOhm\n2,3,4",
                "Frequency unit: kHz\nImpedance unit: kOhm\nf,re,im\n2,3,4",
                "% FREQ   Z\n% kHz  Re/kOhm  Im/kOhm\n2 3 4"
            })
    void findsUnitsInOtherLines(String text) {
        DataFile file = read(text);
        assertRows(file, 2000, 3000, 4000);
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            freq,re,im                        @ freq_hz=1 for hertz
            FREQ/MHZ,re,im                    @ freq_hz=1*1e6 for mega
            f (10^3 Hz),re,im                 @ --columns freq_hz=1
            omega (Hz),re,im                  @ --columns freq_hz=1
            f_hz,mag,phase                    @ phase_rad=3 for radians
            f_hz,gain,phase_deg               @ mag_db=2,phase_deg=3 for decibels
            f_hz,re/kOhm,im                   @ differ in their units
            f_hz,Z' (k?),Z'' (k?)             @ re=2*1e3
            f_hz,Z' (x1000),Z'' (x1000)       @ re=2*1e3
            F_HZ,RE_MOHM,IM_MOHM              @ re=2*1e6,im=3*1e6 for mega
            f_hz,re/kÙ,im/kÙ                  @ re=2*1e3
            f_hz,Re Z (кОм),Im Z (кОм)        @ re=2*1e3
            f_hz,re,phase_deg                 @ no clear partner
            t (samples),u,y                   @ t=none with --rate-hz
            a,b,c                             @ --columns freq_hz=1,re=2,im=3
            1,2,3                             @ no header
            """)
    void refusesToGuess(String header, String cure) {
        assertRefused(() -> read(header + "\n2,3,4\n").data(), "data:", cure);
    }

    @Test
    void takesNoUnitFromASetting() {
        for (String line : List.of(
                "Start frequency: 10 kHz", "Frequency (kHz),10", "Sampling rate in kHz", "Frequency (kHz) = 5")) {
            assertRefused(() -> read(line + "\nfreq,re,im\n2,3,4\n"), "does not state its unit");
        }
    }

    @Test
    void refusesDecibelsThatPassForMagnitudes() {
        assertRefused(() -> read("f_hz,magnitude,phase_deg\n1,-3,4\n"), "data:2", "mag_db=2");
    }

    @Test
    void choosesAmongQuantitiesOnlyWhereItIsClear() {
        assertRows(read("f_hz,Re(Y),Im(Y),Re(Z),Im(Z)\n1,2,3,4,5\n"), 1, 4, 5);
        assertRows(read("f_hz,Amplitude (V),|Z| (ohm),Phase (deg)\n1,2,3,90\n"), 1, 0, 3);
        assertRows(read("f_hz,Amplitude (V),Gain (dB),Phase (deg)\n1,2,20,90\n"), 1, 0, 10);
        assertRefused(
                () -> read("f_hz,Amplitude (V),Gain (V/V),Phase (deg)\n1,2,3,90\n"), "mag=2,phase_deg=4 or mag=3");
        assertRefused(() -> read("f_hz,re a1,im a1,re b1,im b1\n1,2,3,4,5\n"), "re=2,im=3 or re=4,im=5");
        assertRefused(() -> read("f_hz,re,im,re,im\n1,2,3,4,5\n"), "re=2,im=3 or re=4,im=5");
    }

    @Test
    void warnsWhenThePhaseContradictsTheImaginaryPart() {
        assertThat(read("f_hz,Zre,Zim,Phase (deg)\n1,3,3,-45\n2,4,4,-45\n").warnings())
                .singleElement()
                .asString()
                .contains("im=-3");
    }

    @Test
    void followsTheUsersColumns() {
        String table = "Freq/kHz,A,B,-Z''/kOhm\n2,3,4,5\n";
        assertRows(read(table, "re=A,im=-B*10"), 2000, 3, -40);
        assertRows(read(table, "re=2,im=4"), 2000, 3, -5000);
        assertRows(read(table, "re=2,im=-4"), 2000, 3, -5000);
        assertRows(read(table, "re=2,im=-Z''"), 2000, 3, -5000);
        assertRows(read(table, "freq_hz=1*1,re=2,im=+4*1"), 2, 3, 5);
        assertRows(read("freq,re,im\n2,3,4\n", "omega=1"), 1 / Math.PI, 3, 4);
        assertRefused(() -> read(table, "freq_hz=1,re=2,im=3"), "states another unit");
        assertRefused(() -> read(table, "re=A,im=7"), "columns 1 to 4");
        assertRefused(() -> read(table, "re=A,im=Bb"), "did you mean 'B'");
        assertRefused(() -> read(table, "re=2,im=2"), "twice");
        assertRefused(() -> read(table, "re=2,mag=3"), "--columns: ");
        assertRefused(() -> read(table, "freq=1"), "freq_hz or omega");
    }

    @Test
    void readsTheOptionalColumns() {
        DataFile file = read("omega,s_re,order,output,input,re,im,std\n2,-1,1,3,2,4,5,0.5\n");
        assertThat(Fixtures.probes(file)).containsExactly(new Probe(new Complex(-1, 2), 1, 2, 1));
        assertThat(file.data().covariance().orElseThrow().toDense())
                .isEqualTo(Matrix.identity(2).times(0.25));
        assertThat(read("f_hz,re_kohm,im_kohm,std\n1,2,3,0.5\n")
                        .data()
                        .covariance()
                        .orElseThrow()
                        .get(0, 0))
                .isEqualTo(250_000);
        assertThat(read("f_hz,re,im,std\n1,2,3,0\n", "std=none").data().covariance())
                .isEmpty();
        assertRefused(() -> read("f_hz,re,im,std\n1,2,3,0\n"), "data:2", "above 0");
        assertRefused(() -> read("f_hz,re,im,output\n1,2,3,0\n"), "data:2", "from 1");
    }

    @Test
    void readsAnExperimentWithNoValues() {
        DataFile file = read("freq_hz\n1\n2.5\n");
        assertThat(file.hasValues()).isFalse();
        assertThat(Fixtures.probes(file)).extracting(p -> p.s().im()).containsExactly(2 * Math.PI, 5 * Math.PI);
        assertRefused(file::data, "no measured values");
    }
}
