package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;

/** A closed box of parameters. Lengths are in the logarithm for a parameter whose bounds have one sign. Immutable. */
final class Box {
    /** Bounds that reach zero count as wide as a ratio of some thousands. */
    private static final double WIDTH_TO_ZERO = 8;

    /** That width falls with this power of the box's share: by half in three decades. */
    private static final double SHRINKING = 0.1;

    /** A box that ends at zero is split at its other end over this, so that ten splits cross twelve decades. */
    private static final double SPLIT_TO_ZERO = 16;

    private final List<Parameter> bounds;
    private final double[] low;
    private final double[] high;

    Box(List<Parameter> bounds, double[] low, double[] high) {
        this.bounds = bounds;
        this.low = low;
        this.high = high;
    }

    static Box whole(List<Parameter> bounds) {
        return new Box(
                bounds,
                bounds.stream().mapToDouble(Parameter::min).toArray(),
                bounds.stream().mapToDouble(Parameter::max).toArray());
    }

    int axes() {
        return low.length;
    }

    double low(int axis) {
        return low[axis];
    }

    double high(int axis) {
        return high[axis];
    }

    double distance(int axis, double from, double to) {
        return Math.abs(bounds.get(axis).isLogarithmic() ? StrictMath.log(to / from) : to - from);
    }

    /** The value at a signed distance from another, or the bound that comes first. */
    double moved(int axis, double from, double distance) {
        Parameter bound = bounds.get(axis);
        double to = bound.isLogarithmic() ? from * StrictMath.exp(Math.signum(from) * distance) : from + distance;
        return Math.max(bound.min(), Math.min(bound.max(), to));
    }

    double width(int axis) {
        return distance(axis, low[axis], high[axis]);
    }

    /**
     * The width without a unit: the logarithm of the ratio of the ends. A box that reaches zero has a nominal one, which
     * falls as it shrinks; or else a ratio of two such parameters, which shrinking does not narrow, would draw every split.
     */
    double relativeWidth(int axis) {
        return hasOneSign(axis)
                ? Math.abs(StrictMath.log(high[axis] / low[axis]))
                : WIDTH_TO_ZERO * StrictMath.pow(share(axis), SHRINKING);
    }

    private boolean hasOneSign(int axis) {
        return low[axis] > 0 || high[axis] < 0;
    }

    /** The width as a share of that of the bounds. */
    double share(int axis) {
        return width(axis)
                / distance(axis, bounds.get(axis).min(), bounds.get(axis).max());
    }

    /** The volume as a share of that of the bounds. */
    double share() {
        return IntStream.range(0, axes()).mapToDouble(this::share).reduce(1, (a, b) -> a * b);
    }

    /** How far a value lies outside the box along an axis. */
    double gap(int axis, double value) {
        return distance(axis, value, Math.max(low[axis], Math.min(high[axis], value)));
    }

    /**
     * Where the box is split: at the geometric mean of its ends, or at zero if that lies between them. A parameter may be
     * far smaller than bounds that include zero, so a box that ends there is split near that end.
     */
    double middle(int axis) {
        if (hasOneSign(axis)) {
            return Math.copySign(Math.sqrt(Math.abs(low[axis])) * Math.sqrt(Math.abs(high[axis])), low[axis]);
        }
        return low[axis] == 0 || high[axis] == 0 ? (low[axis] + high[axis]) / SPLIT_TO_ZERO : 0;
    }

    /** The middle, in the logarithm where the ends have one sign. */
    double[] centre() {
        return IntStream.range(0, axes())
                .mapToDouble(i -> hasOneSign(i) ? middle(i) : (low[i] + high[i]) / 2)
                .toArray();
    }

    /** Whether doubles can still tell the halves apart. */
    boolean divisible(int axis) {
        double middle = middle(axis);
        return low[axis] < middle && middle < high[axis];
    }

    List<Box> halves(int axis) {
        double[] top = high.clone();
        double[] bottom = low.clone();
        top[axis] = middle(axis);
        bottom[axis] = top[axis];
        return List.of(new Box(bounds, low, top), new Box(bounds, bottom, high));
    }

    /** A box within the same bounds. */
    Box within(double[] bottom, double[] top) {
        return new Box(bounds, bottom, top);
    }

    Box hull(Box other) {
        double[] bottom = new double[axes()];
        double[] top = new double[axes()];
        Arrays.setAll(bottom, i -> Math.min(low[i], other.low[i]));
        Arrays.setAll(top, i -> Math.max(high[i], other.high[i]));
        return new Box(bounds, bottom, top);
    }

    /** Whether it holds the other along one axis. */
    boolean spans(Box other, int axis) {
        return low[axis] <= other.low[axis] && other.high[axis] <= high[axis];
    }

    /** The box that holds one point. */
    Box at(double[] point) {
        return new Box(bounds, point, point);
    }

    /** The parameters with this box for their bounds. */
    List<Parameter> asBounds() {
        return IntStream.range(0, axes())
                .mapToObj(i -> Parameter.of(bounds.get(i).name(), low[i], high[i]))
                .toList();
    }

    Matrix toMatrix() {
        return Matrix.of(axes(), 2, (i, j) -> j == 0 ? low[i] : high[i]);
    }
}
