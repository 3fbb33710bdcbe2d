package dev.rightfit.e2e.harness;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.http.HttpRequest;
import java.net.URI;

/** An admission webhook for the Jobs of one namespace, served by a pod there that accepts and never answers. */
public final class HangingWebhook {
    public static final String NAME = "hangs.example.com";

    private static final String LISTENER = """
            apiVersion: v1
            kind: Pod
            metadata: {name: listener}
            spec:
              terminationGracePeriodSeconds: 1
              containers:
                - name: listener
                  image: localhost/busybox:test
                  command: [nc, -ll, -p, '8443', -e, sh, -c, 'echo called >/proc/1/fd/1; exec sleep 60']
            """;
    private static final String CONFIGURATION = """
            apiVersion: admissionregistration.k8s.io/v1
            kind: ValidatingWebhookConfiguration
            metadata: {name: %1$s, ownerReferences: [%2$s]}
            webhooks:
              - name: %3$s
                admissionReviewVersions: [v1]
                sideEffects: None
                timeoutSeconds: 10
                clientConfig: {url: 'https://%4$s:8443/'}
                namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %1$s}}
                rules: [{apiGroups: [batch], apiVersions: [v1], operations: [CREATE], resources: [jobs]}]
            """;

    private final KubernetesClient client;
    private final HasMetadata configuration;

    /** Returns once it holds up a Job. */
    public HangingWebhook(KubernetesClient client, String namespace) {
        this.client = client;
        client.resource(LISTENER).inNamespace(namespace).create();
        var listener = client.pods().inNamespace(namespace).withName("listener");
        Cluster.await("the listener").until(listener::isReady);
        String address = listener.require().getStatus().getPodIP();
        if (address == null || address.isEmpty()) {
            throw new IllegalStateException("the listener has no address");
        }
        configuration = client.resource(
                        CONFIGURATION.formatted(namespace, Policy.ownerReference(client, namespace), NAME, address))
                .create();
        Cluster.await("the webhook to be called").until(() -> {
            // Not awaited, since it hangs once the webhook acts.
            var unused = client.getHttpClient().sendAsync(dryRun(namespace), String.class);
            return listener.getLog().contains("called");
        });
    }

    public void remove() {
        client.resource(configuration).delete();
    }

    private HttpRequest dryRun(String namespace) {
        String path = "/apis/batch/v1/namespaces/" + namespace + "/jobs?dryRun=All";
        return client.getHttpClient()
                .newHttpRequestBuilder()
                .uri(URI.create(client.getMasterUrl().toString()).resolve(path))
                .post("application/json", """
                        {"metadata": {"name": "probe"},
                         "spec": {"template": {"spec": {"restartPolicy": "Never", "containers": [{"name": "a", "image": "none"}]}}}}
                        """)
                .build();
    }
}
