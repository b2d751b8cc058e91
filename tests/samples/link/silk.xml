<Silk>
  <Prefixes><Prefix id="e" namespace="http://example.org/"/></Prefixes>
  <DataSources><DataSource id="d" type="file"><Param name="file" value="../table/people.csv"/></DataSource></DataSources>
  <!-- Zoë's links -->
  <Interlinks><Interlink id="i">
    <LinkType>owl:sameAs</LinkType>
    <SourceDataset dataSource="d" var="a"/><TargetDataset dataSource="d" var="b"/>
    <LinkageRule><Aggregate type="average">
      <Compare metric="levenshteinDistance" threshold="2" weight="2" required="true">
        <TransformInput function="replace"><Input path="?a/name"/><Param name="search" value="ë"/><Param name="replace" value="ëëëëë"/></TransformInput>
        <Input path="?b/name"/>
      </Compare>
      <Compare metric="num" threshold="5"><Input path="?a/age"/><Input path="?b/age"/></Compare>
    </Aggregate></LinkageRule>
    <Filter threshold="0.5" limit="1"/>
  </Interlink></Interlinks>
</Silk>
