package prorata.platform.access;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A {@link Caller} as Spring Security holds it. */
public final class CallerAuthentication extends AbstractAuthenticationToken {
    private final transient Caller caller;

    private CallerAuthentication(Caller caller) {
        super(List.of());
        this.caller = caller;
        setAuthenticated(true);
    }

    /** Makes the caller that of the current request. */
    public static void establish(Caller caller) {
        SecurityContextHolder.setContext(new SecurityContextImpl(new CallerAuthentication(caller)));
    }

    public static Caller current() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        if (authentication instanceof CallerAuthentication established) {
            return established.caller;
        }
        throw unauthenticated();
    }

    public static Refusal unauthenticated() {
        return new Refusal(
                Code.UNAUTHENTICATED, "The key is missing, unknown or revoked. Send 'Authorization: Bearer <key>'.");
    }

    @Override
    public Caller getPrincipal() {
        return caller;
    }

    @Override
    public @Nullable Object getCredentials() {
        return null;
    }
}
