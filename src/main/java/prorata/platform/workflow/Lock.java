package prorata.platform.workflow;

import java.util.List;

/** What a fetch gives: the lock on an instance, its marked messages, and the current execution's history. */
public record Lock(String token, Instance instance, List<Message> messages, List<HistoryEvent> history) {}
