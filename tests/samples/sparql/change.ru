PREFIX : <http://example.org/>
# Several steps
INSERT DATA { :zoë :age 42 . GRAPH :g { :a :b "é" } } ;
WITH :g DELETE { ?s :b ?o } INSERT { ?s :c ?o } USING :g WHERE { ?s :b ?o } ;
DELETE WHERE { :nobody ?p ?o } ; DELETE DATA { :a :b 1 } ;
CREATE SILENT GRAPH :h ; COPY :g TO :h ; ADD DEFAULT TO GRAPH :h ; CLEAR SILENT GRAPH :g
