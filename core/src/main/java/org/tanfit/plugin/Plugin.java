package org.tanfit.plugin;

import java.util.List;

/**
 * A {@link java.util.ServiceLoader} provider that makes a solver or a backend from its settings.
 *
 * @param <T> what it makes
 */
public interface Plugin<T> {
    /** The name that selects it, in lower case. It is also the key of its section in a config file. */
    String id();

    /** One line on what it is for. */
    String description();

    /** The settings that it reads. */
    default List<Setting<?>> settings() {
        return List.of();
    }

    /** Makes an instance that is safe to share between threads. */
    T create(Settings settings);
}
