<p:Document xmlns:p='urn:iso:std:iso:20022:tech:xsd:demo.001.001.01' xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="a b">
<p:Ordr><!-- a --><p:Id i:type="p:Max8Text"><![CDATA[1]]>&#x41;<?p?></p:Id>
<p:Envlp><a><p:Document><p:Ordr><p:Id>2</p:Id></p:Ordr></p:Document></a></p:Envlp>
<p:Blob><b xmlns="urn:b"/></p:Blob></p:Ordr></p:Document>
<?xml version="1.0"?><Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Ordr><Id>1</Id><Itm><Amt Ccy="EUR">1</Amt></Itm></Ordr></Document>
