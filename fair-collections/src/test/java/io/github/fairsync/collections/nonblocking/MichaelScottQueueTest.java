package io.github.fairsync.collections.nonblocking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.collections.QueueContract;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class MichaelScottQueueTest extends QueueContract {
    @Override
    protected <E> Queue<E> newQueue() {
        return new MichaelScottQueue<>();
    }

    @Override
    protected List<Feature<?>> extraFeatures() {
        return List.of();
    }

    @Test
    void aSingleAttemptSucceedsWithNoRival() {
        MichaelScottQueue<String> queue = new MichaelScottQueue<>();
        assertThat(queue.tryPoll("contended")).isNull();
        assertThat(queue.tryOffer("a")).isTrue();
        assertThat(queue.tryPeek("contended")).isEqualTo("a");
        assertThat(queue.tryPoll("contended")).isEqualTo("a");
    }

    @Test
    void aBulkRemovalLosesToAPollThatCameFirst() {
        MichaelScottQueue<String> queue = new MichaelScottQueue<>();
        queue.add("a");
        assertThat(queue.removeIf(element -> element.equals(queue.poll()))).isFalse();
    }
}
