package io.github.fairsync.example;

import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadServiceTest extends ServiceContract {
    VirtualThreadServiceTest() {
        super(true, 200);
    }
}
