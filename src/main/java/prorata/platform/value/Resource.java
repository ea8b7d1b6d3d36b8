package prorata.platform.value;

/** An answer that can be looked up again by its id, which is how a repeated request is answered. */
public interface Resource {
    Id id();
}
