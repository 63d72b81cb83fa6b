package subscale.core.algebra;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The latest results of a derivation that depends on its key alone, so that all patches of a kind share one. Ranks in
 * one
 * JVM may share it too. It gives way when memory is short.
 */
public final class Memo<K, V> {
    private static final int CAPACITY = 128;

    private SoftReference<Map<K, V>> recent = new SoftReference<>(null);

    public V get(K key, Supplier<V> derivation) {
        synchronized (this) {
            V known = entries().get(key);
            if (known != null) {
                return known;
            }
        }
        V derived = derivation.get();
        synchronized (this) {
            Map<K, V> entries = entries();
            V result = entries.computeIfAbsent(key, absent -> derived);
            if (entries.size() > CAPACITY) {
                entries.remove(entries.keySet().iterator().next());
            }
            return result;
        }
    }

    /** The least recently used comes first. */
    private Map<K, V> entries() {
        Map<K, V> entries = recent.get();
        if (entries == null) {
            entries = new LinkedHashMap<>(CAPACITY, 0.75f, true);
            recent = new SoftReference<>(entries);
        }
        return entries;
    }
}
