package example.adapters;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;

/** Uses every adapter. It prints nothing, unless Agrona lacks its flag: then it prints the library's advice. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        use(JcToolsQueues.manyToMany(3));
        use(JcToolsQueues.manyToOne(3));
        use(JcToolsQueues.oneToMany(3));
        try {
            use(AgronaQueues.manyToMany(3));
            use(AgronaQueues.manyToOne(3));
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
    }

    private static void use(FairQueue<Integer> queue) {
        int offered = 0;
        while (queue.offer(offered)) {
            offered++;
        }
        if (offered != 4 || queue.capacity().orElseThrow() != 4 || queue.remove() != 0) {
            throw new AssertionError(queue);
        }
    }
}
