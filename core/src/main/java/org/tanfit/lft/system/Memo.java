package org.tanfit.lft.system;

import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Remembers a few immutable values that take time to make. Threads that race make equal ones. */
final class Memo<K, V> {
    /** Data sets ask for few different values; the limit bounds what a long-lived model holds. */
    private static final int MOST_VALUES = 16;

    private final ConcurrentHashMap<K, V> values = new ConcurrentHashMap<>();
    private final Function<K, V> maker;

    Memo(Function<K, V> maker) {
        this.maker = maker;
    }

    V get(K key) {
        V value = values.get(key);
        if (value == null) {
            value = maker.apply(key);
            if (values.size() < MOST_VALUES) {
                values.put(key, value);
            }
        }
        return value;
    }
}
