package prorata.simulation;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The model as it once was: every field and collection that can be reached from it, short of what is {@link Lasting}.
 * They are put back in place, so a new part of the model needs no code to be restored.
 */
final class Memento {
    private final List<Runnable> steps = new ArrayList<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> unvisited = new ArrayDeque<>();

    Memento(Object model) {
        reach(model);
        while (!unvisited.isEmpty()) {
            Object next = unvisited.remove();
            if (next instanceof Map<?, ?> map) {
                keepEntries(map);
            } else if (next instanceof Collection<?> items) {
                keepItems(items);
            } else if (next instanceof long[] numbers) {
                long[] kept = numbers.clone();
                steps.add(() -> System.arraycopy(kept, 0, numbers, 0, kept.length));
            } else {
                keepFields(next);
            }
        }
    }

    void restore() {
        steps.forEach(Runnable::run);
    }

    private void reach(Object value) {
        if (value != null && !(value instanceof Lasting) && seen.add(value)) {
            unvisited.add(value);
        }
    }

    private <K, V> void keepEntries(Map<K, V> map) {
        Map<K, V> kept = new LinkedHashMap<>(map);
        kept.keySet().forEach(this::reach);
        kept.values().forEach(this::reach);
        steps.add(() -> {
            if (!isSame(map.keySet(), kept.keySet()) || !isSame(map.values(), kept.values())) {
                map.clear();
                map.putAll(kept);
            }
        });
    }

    private <T> void keepItems(Collection<T> items) {
        List<T> kept = new ArrayList<>(items);
        kept.forEach(this::reach);
        steps.add(() -> {
            if (!isSame(items, kept)) {
                items.clear();
                items.addAll(kept);
            }
        });
    }

    /** Other packages' objects, such as times and JSON, are values that the model never changes. */
    private void keepFields(Object owner) {
        for (Class<?> type = owner.getClass();
                type.getPackageName().equals(Memento.class.getPackageName());
                type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    keep(owner, field);
                }
            }
        }
    }

    private void keep(Object owner, Field field) {
        field.setAccessible(true);
        Object kept = read(owner, field);
        reach(kept);
        if (!Modifier.isFinal(field.getModifiers())) {
            steps.add(() -> write(owner, field, kept));
        }
    }

    /** An unchanged collection is left alone, since it may be one that cannot be changed. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Collection<?> now, Collection<?> then) {
        Iterator<?> earlier = then.iterator();
        return now.size() == then.size() && now.stream().allMatch(item -> item == earlier.next());
    }

    private static Object read(Object owner, Field field) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void write(Object owner, Field field, Object value) {
        try {
            field.set(owner, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
