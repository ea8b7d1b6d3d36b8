package prorata.ledger.deal;

import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** All that one name has in one entry, which counts under one deal or none. */
record EarningKey(Id entry, Name name) {}
