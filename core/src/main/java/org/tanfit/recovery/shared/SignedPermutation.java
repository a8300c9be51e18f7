package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A relabelling of the parameters, which may also change their signs. Immutable. */
public final class SignedPermutation {
    /** For each parameter, the index that its value comes from; the complement of that index if it is negated. */
    private final int[] sources;

    private SignedPermutation(int[] sources) {
        this.sources = sources;
    }

    /** The one that changes nothing. */
    public static SignedPermutation identity(int size) {
        return new SignedPermutation(IntStream.range(0, size).toArray());
    }

    /** This one, followed by an exchange of two parameters. */
    SignedPermutation exchanging(int i, int j) {
        int[] changed = sources.clone();
        changed[i] = sources[j];
        changed[j] = sources[i];
        return new SignedPermutation(changed);
    }

    /** This one, followed by a change of one sign. */
    SignedPermutation negating(int i) {
        int[] changed = sources.clone();
        changed[i] = ~sources[i];
        return new SignedPermutation(changed);
    }

    /** This one, followed by another. */
    public SignedPermutation then(SignedPermutation next) {
        int[] both = new int[sources.length];
        Arrays.setAll(both, i -> next.negates(i) ? ~sources[next.source(i)] : sources[next.source(i)]);
        return new SignedPermutation(both);
    }

    /** The parameter whose value parameter i takes. */
    public int source(int i) {
        return negates(i) ? ~sources[i] : sources[i];
    }

    /** Whether it takes that value with the other sign. */
    public boolean negates(int i) {
        return sources[i] < 0;
    }

    /** The parameters that it changes, in rising order. */
    public IntStream changed() {
        return IntStream.range(0, sources.length).filter(i -> sources[i] != i);
    }

    /** The image of a point. */
    public double[] apply(double[] theta) {
        double[] image = new double[theta.length];
        Arrays.setAll(image, i -> negates(i) ? -theta[source(i)] : theta[source(i)]);
        return image;
    }

    /** The point of which this is the image. It also carries a gradient back. */
    public double[] undo(double[] image) {
        double[] theta = new double[image.length];
        for (int i = 0; i < image.length; i++) {
            theta[source(i)] = negates(i) ? -image[i] : image[i];
        }
        return theta;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SignedPermutation that && Arrays.equals(sources, that.sources);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(sources);
    }
}
