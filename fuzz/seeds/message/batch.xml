<all>
<m a="1"><b>1</b><Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Ordr><Id>1</Id><Itm><Amt Ccy="EUR">1</Amt></Itm></Ordr></Document></m>
<m a="2"><b>2</b><Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Ordr><Id>1</Id><Itm><Amt Ccy="EUR">1</Amt></Itm></Ordr></Document></m>
<m a="3"><b>3</b><Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Ordr><Id>1</Id><Itm><Amt Ccy="EUR">1</Amt></Itm></Ordr></Document></m>
</all>
