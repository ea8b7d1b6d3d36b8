package prorata.platform.keys;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/** @param secret present only in the answer that creates the key */
public record ApiKey(
        Id id,
        Name principal,
        List<String> scopes,
        @Nullable String secret,
        Name issuedBy,
        Instant createdAt,
        @Nullable Instant revokedAt)
        implements Resource {
    public Caller caller() {
        return Caller.withScopes(principal, scopes);
    }

    @Override
    public String toString() {
        return "key " + id;
    }
}
