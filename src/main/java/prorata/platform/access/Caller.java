package prorata.platform.access;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * The principal behind a request, with the rights of the key they used.
 *
 * @param payees those whose own figures a {@code payee:<id>} scope opens
 */
public record Caller(Name principal, Set<Scope> scopes, Set<Name> payees) {
    /** Timers and scheduled jobs. */
    public static final Caller SYSTEM = new Caller(new Name("system"), Set.of(Scope.ADMIN), Set.of());
    /** The command line, which can reach the database anyway. */
    public static final Caller COMMAND_LINE = new Caller(new Name("cli"), Set.of(Scope.ADMIN), Set.of());

    private static final String PAYEE_PREFIX = "payee:";

    /** Reads scopes as a key spells them. */
    public static Caller withScopes(Name principal, List<String> spelt) {
        Set<Scope> scopes = EnumSet.noneOf(Scope.class);
        Set<Name> payees = new TreeSet<>();
        for (String scope : spelt) {
            if (scope.startsWith(PAYEE_PREFIX)) {
                payees.add(new Name(scope.substring(PAYEE_PREFIX.length())));
            } else {
                scopes.add(Words.parse(Scope.class, scope));
            }
        }
        return new Caller(principal, Collections.unmodifiableSet(scopes), Collections.unmodifiableSet(payees));
    }

    public static String scopeOf(Name payee) {
        return PAYEE_PREFIX + payee;
    }

    public List<String> speltScopes() {
        return Stream.concat(scopes.stream().map(Words::of), payees.stream().map(Caller::scopeOf))
                .toList();
    }

    public boolean has(Scope needed) {
        for (Scope scope : scopes) {
            if (scope.includes(needed)) {
                return true;
            }
        }
        return false;
    }

    /** @param deed completes "is needed to ..." */
    public void require(Scope needed, String deed) {
        if (!has(needed)) {
            throw new Refusal(
                    Code.FORBIDDEN, "A key with the scope " + Words.of(needed) + " is needed to " + deed + ".");
        }
    }

    public boolean sees(Name payee) {
        return has(Scope.READ) || payees.contains(payee);
    }

    public void requireSightOf(Name payee) {
        if (!sees(payee)) {
            throw new Refusal(Code.FORBIDDEN, "This key may read only its own payee's figures.");
        }
    }

    /** The payee to whom a list is limited: the one asked for, or a payee key's own. Null is everyone. */
    public @Nullable Name narrow(@Nullable Name asked) {
        if (asked != null) {
            requireSightOf(asked);
            return asked;
        }
        if (has(Scope.READ)) {
            return null;
        }
        if (payees.size() != 1) {
            throw Refusal.malformed("The parameter payee is required, since this key has several.");
        }
        return payees.iterator().next();
    }
}
