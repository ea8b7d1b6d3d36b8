package prorata.platform.workflow;

import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;

/** A kind of long-running process. Declare it as a bean. */
public interface Workflow {
    String name();

    /** Stored with each instance, so that a later release can tell old instances from new. */
    default int version() {
        return 1;
    }

    default OperationClass operationClass() {
        return OperationClass.MONEY;
    }

    /** Handles one message, inside the transaction that removes it from the queue. */
    void handle(Transaction tx, Step step, Message message);
}
