package prorata.platform.web;

/** The body of an action that takes none. Declaring it has stray fields refused, instead of ignored. */
public record NoFields() {}
