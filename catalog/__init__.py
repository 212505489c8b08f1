"""Questions: DuckDB views, lineage, explanations, audits and differences."""
