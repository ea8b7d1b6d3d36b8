package prorata.ledger.payee;

import org.jspecify.annotations.Nullable;

/**
 * @param rail null for the payees who have only a destination
 * @param payable how many of them have some of one asset available
 */
public record RailUse(@Nullable Rail rail, long payees, long payable) {}
