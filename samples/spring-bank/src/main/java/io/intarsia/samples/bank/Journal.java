package io.intarsia.samples.bank;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** What was asked of the bank, whether or not it succeeded. Its table is not in bank.yaml, so it lies at the centre. */
@Service
class Journal {
    /** One request. */
    @Entity(name = "Request")
    static class Request {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        private @Nullable Long id;

        private String text = "";
    }

    private final EntityManager entities;

    Journal(EntityManager entities) {
        this.entities = entities;
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    void note(String text) {
        Request request = new Request();
        request.text = text;
        entities.persist(request);
    }

    List<String> requests() {
        return entities.createQuery("from Request order by id", Request.class).getResultList().stream()
                .map(request -> request.text)
                .toList();
    }
}
