package io.github.fairsync.micrometer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each key one of a limited number of tags. It keeps no key. Any thread may call it. */
final class KeyTags {
    static final String OTHER = "(other)";
    private static final String NONE = "(none)";
    private static final int MAX_LENGTH = 200;

    private final Function<Object, String> keyTag;
    private final Map<String, String> admitted = new ConcurrentHashMap<>();
    private final AtomicInteger room;

    KeyTags(Function<Object, String> keyTag, int maxKeys) {
        this.keyTag = keyTag;
        room = new AtomicInteger(maxKeys);
    }

    String of(@Nullable Object key) {
        if (key == null) {
            return NONE;
        }
        String text = textOf(key);
        if (text.equals(OTHER) || text.equals(NONE)) {
            return OTHER;
        }
        String tag = room.get() > 0 ? admitted.computeIfAbsent(text, this::admit) : admitted.get(text);
        return tag == null ? OTHER : tag;
    }

    private @Nullable String admit(String text) {
        return room.getAndDecrement() > 0 ? text : null;
    }

    private String textOf(Object key) {
        try {
            String text = keyTag.apply(key);
            // Exporters write UTF-8, in which two texts with broken surrogate pairs could become one series, written
            // twice.
            return new String(
                    text.substring(0, Math.min(text.length(), MAX_LENGTH)).getBytes(UTF_8), UTF_8);
        } catch (Throwable e) {
            return OTHER; // one key without a text must not spoil the gauges of all
        }
    }
}
