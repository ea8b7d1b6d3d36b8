package prorata.platform.idempotency;

import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/** What a used key did. */
record Receipt(Hash digest, long requestHash, Id resource) {}
