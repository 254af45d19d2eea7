package io.github.fairsync.stress.wakeups;

import java.util.function.Consumer;

/** The scenarios of the work queue. */
@SuppressWarnings({"ImmutableEnumChecker"})
public enum WorkQueueScenario implements Scenario {
    WORK_QUEUE(WorkQueueScenes::consumerGoesOutOfTurn),
    WORK_QUEUE_WITH_TWO_IDLE(WorkQueueScenes::callIsPassedOn),
    WORK_QUEUE_WITH_TAKER_TIME_OUT(stage -> WorkQueueScenes.calledConsumerGivesUp(stage, false)),
    WORK_QUEUE_WITH_TAKER_INTERRUPT(stage -> WorkQueueScenes.calledConsumerGivesUp(stage, true)),
    WORK_QUEUE_WITH_PUTTER_TIME_OUT(WorkQueueScenes::producerGivesUp),
    WORK_QUEUE_WITH_ITS_SIZE(WorkQueueScenes::insertionIsCounted),
    POOL_WITH_ONE_SLOT_FOR_A_KEY(WorkQueueScenes::slotIsFreed),
    KEYED_PERMIT_WITH_TIME_OUT(WorkQueueScenes::keyedRequestGivesUp);

    private final Consumer<Stage> script;

    WorkQueueScenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }
}
