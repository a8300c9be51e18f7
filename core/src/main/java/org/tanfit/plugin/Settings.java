package org.tanfit.plugin;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tanfit.input.InputException;

/** The checked values of one plug-in's settings. Immutable. */
public final class Settings {
    private final String owner;
    private final List<Setting<?>> known;
    private final Map<String, String> texts;

    private Settings(String owner, List<Setting<?>> known, Map<String, String> texts) {
        this.owner = owner;
        this.known = List.copyOf(known);
        this.texts = Map.copyOf(texts);
    }

    /** The plug-in's defaults. */
    public static Settings of(Plugin<?> plugin) {
        return new Settings(plugin.id(), plugin.settings(), Map.of());
    }

    /**
     * These settings with one changed.
     *
     * @throws InputException if the plug-in has no such key, or the text is not of the setting's type
     */
    public Settings with(String key, String text) {
        Setting<?> setting = known.stream()
                .filter(s -> s.key().equals(key))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        owner + " setting",
                        key,
                        known.stream().map(Setting::key).toList()));
        var unused = setting.parse(text);
        var changed = new HashMap<>(texts);
        changed.put(key, text);
        return new Settings(owner, known, changed);
    }

    /** The given value, or else the default, if there is one. */
    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable(texts.get(setting.key())).map(setting::parse).or(setting::defaultValue);
    }

    /**
     * The given value, or else the default.
     *
     * @throws InputException if there is neither
     */
    public <T> T get(Setting<T> setting) {
        return find(setting)
                .orElseThrow(() -> new InputException(
                        "'" + owner + "." + setting.key() + "' has no default: set it to " + setting.type()));
    }
}
