package dev.rightfit.engine.observe;

/**
 * A claim with the Pipeline's label that is not being deleted.
 *
 * @param owned whether the Pipeline owns it
 * @param adoptable whether nothing owns it, and this Pipeline has not adopted it before
 */
public record ClaimView(String name, boolean owned, boolean adoptable) {}
