<LIMES>
  <PREFIX><NAMESPACE>http://example.org/pièce#</NAMESPACE><LABEL>e</LABEL></PREFIX>
  <SOURCE><ID>a</ID><ENDPOINT>../table/people.csv</ENDPOINT><VAR>?x</VAR><PROPERTY>name AS lowercase->replace(ë,e) RENAME n</PROPERTY><PROPERTY>age</PROPERTY><TYPE>csv</TYPE></SOURCE>
  <TARGET><ID>b</ID><ENDPOINT>../table/people.csv</ENDPOINT><VAR>?y</VAR><PROPERTY>name</PROPERTY><PROPERTY>age</PROPERTY><TYPE>csv</TYPE></TARGET>
  <METRIC>OR(trigrams(x.n, y.name)|0.4, ADD(0.5*euclidean(x.age,y.age)|0.5, 0.5*jaro(x.n,y.name)|0.5)|0.9)</METRIC>
  <ACCEPTANCE><THRESHOLD>0.5</THRESHOLD><RELATION>e:same</RELATION></ACCEPTANCE>
</LIMES>
