package prorata.ledger.payoutrun;

import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.Rail;
import prorata.money.Asset;
import prorata.platform.value.Id;

/** Whom a run pays, and how much. Amounts are in units. */
record RunTerms(Asset asset, @Nullable Rail rail, @Nullable Id period, long minimum, long fee) {}
