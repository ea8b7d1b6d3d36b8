package prorata.platform.value;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import prorata.refusal.Refusal;

/** Enum constants are spelt in lower case in the API and in the database. */
public final class Words {
    private static final ClassValue<List<String>> SPELLINGS = new ClassValue<>() {
        @Override
        protected List<String> computeValue(Class<?> type) {
            return Arrays.stream(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT))
                    .toList();
        }
    };

    private Words() {}

    @SuppressWarnings("EnumOrdinal") // The list is built in the same order, in this JVM.
    public static String of(Enum<?> constant) {
        return SPELLINGS.get(constant.getDeclaringClass()).get(constant.ordinal());
    }

    public static List<String> all(Class<?> enumType) {
        return SPELLINGS.get(enumType);
    }

    public static <E> E parse(Class<E> enumType, String word) {
        int index = all(enumType).indexOf(word);
        if (index < 0) {
            throw Refusal.malformed(Refusal.quote(word) + " is not one of " + String.join(", ", all(enumType)) + ".");
        }
        return enumType.getEnumConstants()[index];
    }
}
